package org.costate.precond.schwarz;

import java.util.Arrays;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.direct.LuFactors;
import org.costate.linalg.direct.SparseLu;
import org.costate.linalg.sparse.DistributedMatrix;
import org.costate.linalg.sparse.Layout;

/** The symbolic part of restricted additive Schwarz with the sparse LU of each overlapping subdomain. */
public final class ExactSchwarz {
    private final Subdomain subdomain;
    private final SparseLu analysis;

    public ExactSchwarz(Subdomain subdomain) {
        this.subdomain = subdomain;
        analysis = SparseLu.analyseLocal(subdomain.pattern());
    }

    /** That of this rank's subdomain. */
    public SparseLu analysis() {
        return analysis;
    }

    /** @param matrix the submatrix on the subdomain, which is changed */
    public LinearOperator factor(DistributedMatrix matrix, Pivots pivots) {
        Layout layout = subdomain.layout();
        pivots.restoreCutCoupling(subdomain, matrix, layout.points(), 0);
        LuFactors factors = analysis.factor(matrix);
        int owned = layout.ownedEntries();
        double[] right = new double[layout.localEntries()];
        double[] solution = new double[right.length];
        return LinearOperator.of(
                owned,
                owned,
                (x, y) -> {
                    layout.beginFetch(x);
                    System.arraycopy(x, 0, right, 0, owned);
                    layout.endFetch(right);
                    factors.apply(right, solution);
                    System.arraycopy(solution, 0, y, 0, owned);
                },
                (x, y) -> {
                    System.arraycopy(x, 0, right, 0, owned);
                    Arrays.fill(right, owned, right.length, 0);
                    factors.applyTranspose(right, solution);
                    layout.beginAdd(solution);
                    System.arraycopy(solution, 0, y, 0, owned);
                    layout.endAdd(y);
                });
    }
}
