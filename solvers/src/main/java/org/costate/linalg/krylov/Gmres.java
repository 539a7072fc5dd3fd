package org.costate.linalg.krylov;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.costate.comm.Communicator;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;

/**
 * Restarted GMRES, preconditioned on the right (Saad and Schultz, 1986). Classical Gram-Schmidt needs one global sum for all inner products of an iteration. It loses orthogonality as the residual falls, so a cycle also ends before that matters.
 */
public final class Gmres {
    private static final int RESTART = 100;
    /** The most that one cycle lowers the residual. */
    private static final double DEEPEST = 1e-7;
    /** A cycle that leaves more of the residual than this has stagnated. */
    private static final double STAGNANT = 0.9;

    private final Communicator comm;
    private final LinearOperator matrix;
    private final LinearOperator preconditioner;

    public Gmres(Communicator comm, LinearOperator matrix, LinearOperator preconditioner) {
        this.comm = comm;
        this.matrix = matrix;
        this.preconditioner = preconditioner;
    }

    /** Overwrites x, starting from zero, until the residual is {@code tolerance} times the norm of b. */
    public Convergence solve(double[] b, double[] x, double tolerance, int limit) {
        Arrays.fill(x, 0);
        double first = Vectors.norm(comm, b);
        if (first == 0) {
            return new Convergence(0, 0, true);
        }
        double[] residual = b;
        double norm = first;
        int iterations = 0;
        while (norm > tolerance * first && iterations < limit) {
            double target = Math.max(tolerance * first, DEEPEST * norm);
            iterations += cycle(residual, norm, x, target, Math.min(RESTART, limit - iterations));
            residual = Vectors.plus(b, -1, matrix.times(x));
            double before = norm;
            norm = Vectors.norm(comm, residual);
            if (!(norm < STAGNANT * before)) {
                break;
            }
        }
        return new Convergence(iterations, norm / first, norm <= tolerance * first);
    }

    private int cycle(double[] residual, double norm, double[] x, double target, int length) {
        List<double[]> basis = new ArrayList<>(List.of(Vectors.scaled(1 / norm, residual)));
        double[][] triangle = new double[length][];
        double[] cos = new double[length];
        double[] sin = new double[length];
        double[] rhs = new double[length + 1];
        double[] work = new double[x.length];
        rhs[0] = norm;
        int k = 0;
        for (; k < length && Math.abs(rhs[k]) > target; k++) {
            preconditioner.apply(basis.get(k), work);
            double[] next = matrix.times(work);
            double[] column = orthonormalise(next, basis);
            for (int i = 0; i < k; i++) {
                double upper = cos[i] * column[i] + sin[i] * column[i + 1];
                column[i + 1] = cos[i] * column[i + 1] - sin[i] * column[i];
                column[i] = upper;
            }
            double pivot = Math.hypot(column[k], column[k + 1]);
            if (!(pivot > 0 && Double.isFinite(pivot))) {
                break;
            }
            cos[k] = column[k] / pivot;
            sin[k] = column[k + 1] / pivot;
            column[k] = pivot;
            rhs[k + 1] = -sin[k] * rhs[k];
            rhs[k] *= cos[k];
            triangle[k] = column;
            basis.add(next);
        }
        double[] combined = new double[x.length];
        for (int j = k - 1; j >= 0; j--) {
            double weight = rhs[j] / triangle[j][j];
            for (int i = 0; i < j; i++) {
                rhs[i] -= weight * triangle[j][i];
            }
            Vectors.add(combined, weight, basis.get(j));
        }
        if (k > 0) {
            preconditioner.apply(combined, work);
            Vectors.add(x, 1, work);
        }
        return Math.max(k, 1);
    }

    /** Returns the vector's coefficients in the basis, and last the norm of what was left. */
    private double[] orthonormalise(double[] vector, List<double[]> basis) {
        int size = basis.size();
        double[] products = comm.sum(Columns.localDots(basis, vector));
        Columns.add(vector, -1, basis, products);
        double[] column = Arrays.copyOf(products, size + 1);
        column[size] = Vectors.norm(comm, vector);
        Vectors.scale(vector, column[size] > 0 ? 1 / column[size] : 0);
        return column;
    }
}
