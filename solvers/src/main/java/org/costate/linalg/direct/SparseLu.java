package org.costate.linalg.direct;

import java.util.ArrayList;
import java.util.List;
import org.costate.linalg.sparse.DistributedMatrix;
import org.costate.linalg.sparse.Layout;
import org.costate.linalg.sparse.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The symbolic phase of a sparse LU factorisation, which serves every matrix with one square pattern. It takes memory in
 * proportion to the pattern, so it can tell that a matrix is too large to factor. Its figures are the same on all ranks,
 * and leave out the pivots that the values will delay.
 */
public final class SparseLu {
    private final Pattern pattern;
    private final MatrixScope scope;
    private final AssemblyTree interior;
    private final RankTree ranks;
    private final Workspace workspace;
    private final long bytes;
    private final double flops;
    private final double solveFlops;
    private final double unknowns;
    private @Nullable FrontEntries entries;

    /** Collective: for the sum of all ranks' matrices. Vectors hold the owned entries. */
    public static SparseLu analyse(Pattern pattern) {
        return new SparseLu(pattern, MatrixScope.allRanks(pattern.rows()));
    }

    /**
     * For this rank's matrix alone, such as a subdomain's. Vectors hold all local entries, with the ghosts', and nothing
     * here or in the factors is collective.
     */
    public static SparseLu analyseLocal(Pattern pattern) {
        return new SparseLu(pattern, MatrixScope.oneRank(pattern.rows()));
    }

    private SparseLu(Pattern pattern, MatrixScope scope) {
        if (pattern.rows() != pattern.columns()) {
            throw new IllegalArgumentException("the rows and the columns have different layouts");
        }
        this.pattern = pattern;
        this.scope = scope;
        SharedPoints sharing = SharedPoints.of(scope, pattern);
        interior = new AssemblyTree(pattern, sharing.interior(), sharing.shared());
        ranks = new RankTree(scope, sharing, interior);
        workspace = Workspace.of(ranks, pattern.start(pattern.rows().points()));
        bytes = (long) scope.comm().max(workspace.bytes());
        flops = ranks.criticalPath(Front::flops);
        solveFlops = ranks.criticalPath(front -> 2.0 * front.entries());
        unknowns = scope.comm().sum(scope.entries());
    }

    /** The peak memory of factors and fronts on the most loaded rank, or {@link Long#MAX_VALUE} if no array holds a front. */
    public long bytes() {
        return bytes;
    }

    /** The operations of a factorisation, along the critical path through the ranks. */
    public double flops() {
        return flops;
    }

    /** The operations of one solve, along the critical path. */
    public double solveFlops() {
        return solveFlops;
    }

    /** Collective: the factors of the matrix. */
    public LuFactors factor(DistributedMatrix matrix) {
        return factor(matrix, new double[scope.entries()]);
    }

    /** Collective: the factors of matrix + diag(shift). Entries that are not finite give solutions that are not. */
    public LuFactors factor(DistributedMatrix matrix, double[] shift) {
        if (matrix.pattern() != pattern) {
            throw new IllegalArgumentException("the matrix has another pattern than the one analysed");
        }
        if (shift.length != scope.entries()) {
            throw new IllegalArgumentException("the shift has " + shift.length + " entries, not " + scope.entries());
        }
        if (bytes == Long.MAX_VALUE) {
            throw new IllegalStateException("a front of the sparse LU has more rows than an array can hold");
        }
        if (entries == null) {
            entries = new FrontEntries(scope, pattern, interior);
        }
        Balancing scales = Balancing.of(scope, matrix, shift);
        FrontKernels kernels = FrontKernels.fastest();
        FrontElimination elimination = new FrontElimination(scope.comm(), kernels, workspace, ranks.slots(), unknowns);
        for (int number = 0; number < interior.fronts().size(); number++) {
            elimination.eliminate(interior.fronts().get(number), number, entries, matrix.values(), shift, scales);
        }
        List<LuFactors.Partner> partners = new ArrayList<>();
        for (RankTree.Merge merge : ranks.merges()) {
            int frontsBefore = elimination.lower().fronts();
            partners.add(new LuFactors.Partner(frontsBefore, elimination.merge(merge)));
        }
        SchurMessage parent = ranks.parent() < 0 ? null : elimination.sendTo(ranks.parent());
        return new LuFactors(scope.comm(), kernels, slotsOfEntries(), scales, elimination, partners, parent);
    }

    private int[] slotsOfEntries() {
        Layout layout = scope.layout();
        int[] slots = new int[scope.entries()];
        for (int point = 0; point < scope.points(); point++) {
            for (int a = 0; a < layout.size(point); a++) {
                slots[layout.offset(point) + a] = interior.firstSlot(point) + a;
            }
        }
        return slots;
    }
}
