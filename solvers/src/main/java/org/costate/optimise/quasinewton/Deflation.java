package org.costate.optimise.quasinewton;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import org.costate.comm.Communicator;
import org.costate.linalg.Vectors;
import org.costate.linalg.krylov.Columns;
import org.costate.linalg.krylov.Lanczos;
import org.costate.linalg.krylov.Tridiagonal;

/**
 * Low-rank terms from Lanczos runs. Each turns the preconditioner P that it ran with into P + Z (T⁻¹ - I) Zᵀ, whose
 * inverse is P⁻¹ + Q (T - I) Qᵀ.
 *
 * <p>T is the Lanczos matrix with one more row, whose pivot is 1. That makes the new P exact on the Krylov space whether
 * or not its Ritz vectors have converged: it is the Ritz preconditioner of Gratton, Sartenaer and Tshimanga (2011). The
 * runs' matrices are kept as the uncoupled blocks of one T.
 */
record Deflation(List<double[]> primals, List<double[]> duals, Tridiagonal matrix) {
    static final Deflation NONE = new Deflation(List.of(), List.of(), new Tridiagonal(new double[0], new double[0]));

    int rank() {
        return matrix.size();
    }

    /** With the first steps of a run, whose pivots must be positive. */
    Deflation plus(Lanczos run, int steps) {
        if (steps == 0) {
            return this;
        }
        Tridiagonal found = run.matrix();
        double coupling = found.offDiagonal()[steps - 1];
        int added = coupling == 0 ? steps : steps + 1;
        double[] diagonal = Arrays.copyOf(matrix.diagonal(), rank() + added);
        double[] offDiagonal = Arrays.copyOf(matrix.offDiagonal(), rank() + added);
        System.arraycopy(found.diagonal(), 0, diagonal, rank(), steps);
        System.arraycopy(found.offDiagonal(), 0, offDiagonal, rank(), steps);
        if (added > steps) {
            diagonal[rank() + steps] = 1 + coupling * coupling / found.pivots(0)[steps - 1];
        }
        return new Deflation(
                joined(primals, run.primals().subList(0, added)),
                joined(duals, run.duals().subList(0, added)),
                new Tridiagonal(diagonal, offDiagonal));
    }

    /** y += Z (T⁻¹ - I) Zᵀ x. */
    void addToInverse(Communicator comm, double[] x, double[] y) {
        add(comm, primals, Tridiagonal::solve, x, y);
    }

    /** y += Q (T - I) Qᵀ x. */
    void addToMatrix(Communicator comm, double[] x, double[] y) {
        add(comm, duals, Tridiagonal::times, x, y);
    }

    private void add(
            Communicator comm,
            List<double[]> basis,
            BiFunction<Tridiagonal, double[], double[]> action,
            double[] x,
            double[] y) {
        if (rank() > 0) {
            double[] shares = comm.sum(Columns.localDots(basis, x));
            Columns.add(y, 1, basis, Vectors.plus(action.apply(matrix, shares), -1, shares));
        }
    }

    private static List<double[]> joined(List<double[]> first, List<double[]> second) {
        List<double[]> all = new ArrayList<>(first);
        all.addAll(second);
        return List.copyOf(all);
    }
}
