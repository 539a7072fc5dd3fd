package org.costate.optimise.interior;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.costate.comm.Communicator;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Rounding;
import org.costate.linalg.Vectors;
import org.costate.linalg.dense.Netlib;
import org.costate.optimise.quasinewton.FreeSet;
import org.netlib.util.intW;

/**
 * The Hessian without the barrier, and the Jacobian of the pointwise constraints, as dense matrices. They take a product and a
 * tangent for each control, and then give every later Newton matrix without a solve: exactly for a linear-quadratic problem, and
 * otherwise well enough to precondition with. Every method is collective.
 */
final class DenseModel {
    /** The most entries of the two matrices on one rank, which is 512 MB. */
    private static final double MOST_ENTRIES = 1 << 26;

    /** The rows of the Jacobian that are weighted and multiplied at once. */
    private static final int BLOCK = 256;

    private static final double ACCURACY = 1e-10;

    private final Communicator comm;
    private final int count;
    private final int first;

    /** This rank's rows, in a matrix of all controls. */
    private final double[] hessian;

    /** Row by row, from the first inequality that is a point's. */
    private final double[] jacobian;

    private final int firstRow;
    private final int rows;

    /** It leaves the linear term in the objective. */
    DenseModel(PrimalDualPoint point) {
        Inequalities inequalities = point.inequalities();
        comm = inequalities.space.fields().comm();
        int own = inequalities.space.size();
        double[][] sizes = comm.allGather(new double[] {own});
        count = (int) comm.sum(own);
        first = (int) Arrays.stream(sizes, 0, comm.rank())
                .mapToDouble(size -> size[0])
                .sum();
        firstRow = inequalities.scalars.end();
        rows = inequalities.soft() - firstRow;
        hessian = new double[count * count];
        jacobian = new double[rows * count];
        inequalities.linear(point.duals()).run();
        LinearOperator products =
                point.at().point().gaussNewtonHessian(point.at().multipliers(), ACCURACY);
        for (int column = 0; column < count; column++) {
            double[] unit = new double[own];
            if (column >= first && column < first + own) {
                unit[column - first] = 1;
            }
            System.arraycopy(products.times(unit), 0, hessian, column * count + first, own);
            double[] changes = inequalities.changes(point.at(), unit);
            for (int row = 0; row < rows; row++) {
                jacobian[row * count + column] = changes[firstRow + row];
            }
        }
    }

    /** What it costs to make one, in products with the Hessian. That is infinite if it would not fit. */
    static double price(Inequalities inequalities) {
        Communicator comm = inequalities.space.fields().comm();
        double count = comm.sum(inequalities.space.size());
        return count * (count + comm.max(inequalities.soft())) <= MOST_ENTRIES ? 1.5 * count : Double.POSITIVE_INFINITY;
    }

    /**
     * The inverse of the Newton matrix with these curvatures of the inequalities, and this diagonal. It is empty if that matrix is
     * far from positive definite.
     */
    Optional<UnaryOperator<double[]>> inverse(double[] curvatures, double[] added, FreeSet free) {
        double[] matrix = hessian.clone();
        double[] block = new double[BLOCK * count];
        for (int start = 0; start < rows; start += BLOCK) {
            int height = Math.min(BLOCK, rows - start);
            for (int row = 0; row < height; row++) {
                for (int column = 0; column < count; column++) {
                    block[row * count + column] =
                            curvatures[firstRow + start + row] * jacobian[(start + row) * count + column];
                }
            }
            Netlib.blas()
                    .dgemm(
                            "N",
                            "T",
                            count,
                            count,
                            height,
                            1,
                            block,
                            0,
                            count,
                            jacobian,
                            start * count,
                            count,
                            1,
                            matrix,
                            0,
                            count);
        }
        IntStream.range(0, added.length).forEach(i -> matrix[(first + i) * (count + 1)] += added[i]);
        comm.sum(matrix);
        double[] moves = whole(free.restrict(Vectors.constant(added.length, 1)));
        Arrays.setAll(matrix, k -> moves[k / count] * moves[k % count] > 0 ? matrix[k] : k % (count + 1) == 0 ? 1 : 0);
        // Beside the curvature of active points, rounding may have left the rest slightly indefinite.
        for (double share = Rounding.LEVEL; share < 1; share *= 100) {
            double[] factor = matrix.clone();
            for (int k = 0; k < factor.length; k += count + 1) {
                factor[k] *= 1 + share;
            }
            intW info = new intW(0);
            Netlib.lapack().dpotrf("L", count, factor, count, info);
            if (info.val == 0) {
                return Optional.of(residual -> {
                    double[] solution = whole(residual);
                    Netlib.lapack().dpotrs("L", count, 1, factor, count, solution, count, info);
                    return free.restrict(Arrays.copyOfRange(solution, first, first + residual.length));
                });
            }
        }
        return Optional.empty();
    }

    private double[] whole(double[] own) {
        double[] whole = new double[count];
        System.arraycopy(own, 0, whole, first, own.length);
        return comm.sum(whole);
    }
}
