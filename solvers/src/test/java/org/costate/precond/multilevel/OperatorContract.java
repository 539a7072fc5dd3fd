package org.costate.precond.multilevel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.costate.comm.Communicator;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;

/** What every operator owes its callers. */
public final class OperatorContract {
    private OperatorContract() {}

    /** It is linear and repeatable, has its exact transpose, leaves its argument alone and overwrites its result. */
    public static void check(Communicator comm, LinearOperator operator, double[] x, double[] y) {
        double[] given = x.clone();
        double[] product = new double[y.length];
        Arrays.fill(product, Double.NaN);
        operator.apply(given, product);
        double[] transposed = new double[x.length];
        Arrays.fill(transposed, Double.NaN);
        operator.applyTranspose(y, transposed);
        double size = Vectors.norm(comm, product) * Vectors.norm(comm, y)
                + Vectors.norm(comm, transposed) * Vectors.norm(comm, x);
        assertThat(size).isFinite();
        assertThat(given).isEqualTo(x);
        assertThat(Vectors.dot(comm, product, y)).isCloseTo(Vectors.dot(comm, x, transposed), within(1e-12 * size));
        assertThat(operator.times(Vectors.scaled(-4, x))).containsExactly(Vectors.scaled(-4, product), within(0.0));
    }
}
