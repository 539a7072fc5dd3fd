package org.costate.linalg.direct;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.comm.Communicator;
import org.costate.linalg.LinearOperator;
import org.jspecify.annotations.Nullable;

/**
 * The inverse of a sparse matrix, with its exact transpose. Where pivots were perturbed, it is the inverse of a matrix that
 * differs in as many entries, which solves a consistent singular system.
 */
public final class LuFactors implements LinearOperator {
    /** A rank whose Schur complement was taken in after some of this rank's fronts. */
    record Partner(int frontsBefore, Link link) {}

    private final Communicator comm;
    private final FrontKernels kernels;
    private final int[] slots;
    private final Equilibration scales;
    private final FrontFactors[] fronts;
    private final List<Partner> partners;
    private final @Nullable Link parent;
    private final double[] right;
    private final double[] solution;
    private final double[] work;
    private final int[] perturbedEntries;
    private final int perturbedPivots;

    /** Collective. */
    LuFactors(
            Communicator comm,
            FrontKernels kernels,
            int[] slots,
            Equilibration scales,
            Elimination elimination,
            List<Partner> partners,
            @Nullable Link parent) {
        this.comm = comm;
        this.kernels = kernels;
        this.slots = slots;
        this.scales = scales;
        this.partners = partners;
        this.parent = parent;
        fronts = elimination.factors().toArray(FrontFactors[]::new);
        right = new double[elimination.slots()];
        solution = new double[elimination.slots()];
        work = new double
                [Arrays.stream(fronts).mapToInt(FrontFactors::order).max().orElse(0)];
        perturbedEntries = ownedAmong(elimination.perturbedSlots());
        perturbedPivots = (int) comm.sum(perturbedEntries.length);
    }

    /** How many pivots were too small and were replaced, on all ranks. Any at all mean that the matrix is nearly singular. */
    public int perturbedPivots() {
        return perturbedPivots;
    }

    /** The entries of this rank's vectors whose columns had such pivots: unknowns that the matrix does not determine. */
    public int[] perturbedEntries() {
        return perturbedEntries.clone();
    }

    @Override
    public int rows() {
        return slots.length;
    }

    @Override
    public int columns() {
        return slots.length;
    }

    @Override
    public void apply(double[] x, double[] y) {
        solve(false, x, scales.rows(), y, scales.columns());
    }

    @Override
    public void applyTranspose(double[] x, double[] y) {
        solve(true, x, scales.columns(), y, scales.rows());
    }

    private void solve(boolean transposed, double[] x, double[] before, double[] y, double[] after) {
        Arrays.fill(right, 0);
        Arrays.fill(solution, 0);
        for (int i = 0; i < slots.length; i++) {
            right[slots[i]] = before[i] * x[i];
        }
        forward(transposed);
        if (parent != null) {
            parent.send(comm, transposed, right);
            parent.receive(comm, !transposed, solution);
        }
        backward(transposed);
        for (int i = 0; i < slots.length; i++) {
            y[i] = after[i] * solution[slots[i]];
        }
    }

    private void forward(boolean transposed) {
        int next = 0;
        for (Partner partner : partners) {
            while (next < partner.frontsBefore()) {
                fronts[next++].forward(kernels, transposed, right, work);
            }
            partner.link().receive(comm, transposed, right);
        }
        while (next < fronts.length) {
            fronts[next++].forward(kernels, transposed, right, work);
        }
    }

    private void backward(boolean transposed) {
        int next = fronts.length;
        for (int i = partners.size() - 1; i >= 0; i--) {
            while (next > partners.get(i).frontsBefore()) {
                fronts[--next].backward(kernels, transposed, right, solution, work);
            }
            partners.get(i).link().send(comm, !transposed, solution);
        }
        while (next > 0) {
            fronts[--next].backward(kernels, transposed, right, solution, work);
        }
    }

    /** Collective: marks on columns go down the tree of ranks as a solution does, and so reach their owners. */
    private int[] ownedAmong(int[] columnSlots) {
        double[] marks = new double[solution.length];
        for (int slot : columnSlots) {
            marks[slot] = 1;
        }
        if (parent != null) {
            parent.receive(comm, true, marks);
        }
        partners.forEach(partner -> partner.link().send(comm, true, marks));
        return IntStream.range(0, slots.length)
                .filter(i -> marks[slots[i]] != 0)
                .toArray();
    }
}
