package org.costate.linalg.krylov;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleBiFunction;
import org.costate.comm.Communicator;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Preconditioned conjugate gradients from zero, ending at the first direction of negative curvature.
 *
 * <p>Each direction is made conjugate to the first few as well as to the last. The first ones hold the outlying
 * eigenvectors, which rounding and inexact products would otherwise make the iteration find again and again.
 *
 * @param kept how many of the first directions are kept
 */
public record ConjugateGradients(Communicator comm, LinearOperator operator, LinearOperator preconditioner, int kept) {
    /** A direction p, scaled so that pᵀA p = 1, and A p. */
    public record Direction(double[] vector, double[] product) {}

    /**
     * The iterate reached, which is zero if the first direction had no positive curvature.
     *
     * @param downward the direction, not scaled, at which the curvature was not positive or not a number
     * @param directions the kept ones, which are mutually conjugate
     */
    public record Result(
            double[] solution,
            double[] residual,
            int iterations,
            @Nullable Direction downward,
            List<Direction> directions) {
        public boolean negativeCurvature() {
            return downward != null;
        }
    }

    /** Iterates until the residual, in the norm of the preconditioner, has shrunk by the tolerance. */
    public Result solve(double[] rightSide, double tolerance, int mostIterations) {
        return solve(
                rightSide,
                tolerance,
                mostIterations,
                (residual, preconditioned) -> Vectors.dot(comm, residual, preconditioned),
                solution -> false);
    }

    /**
     * Likewise in another norm, whose square is a function of the residual and the preconditioned residual.
     *
     * @param enough hears of each iterate, and may end the solve there
     */
    public Result solve(
            double[] rightSide,
            double tolerance,
            int mostIterations,
            ToDoubleBiFunction<double[], double[]> norm,
            Predicate<double[]> enough) {
        double[] solution = new double[rightSide.length];
        double[] residual = rightSide.clone();
        List<double[]> vectors = new ArrayList<>();
        List<double[]> products = new ArrayList<>();
        List<Direction> directions = new ArrayList<>();
        double target = 0;
        int iterations = 0;
        while (iterations < mostIterations) {
            double[] vector = preconditioner.times(residual);
            double square = norm.applyAsDouble(residual, vector);
            if (iterations == 0) {
                target = tolerance * tolerance * square;
            }
            if (!(square > target)) {
                break;
            }
            Columns.add(vector, -1, vectors, comm.sum(Columns.localDots(products, vector)));
            double[] product = operator.times(vector);
            iterations++;
            double[] sums = comm.sum(Columns.localDots(List.of(product, residual), vector));
            if (!(sums[0] > 0)) {
                return new Result(solution, residual, iterations, new Direction(vector, product), directions);
            }
            double scale = 1 / Math.sqrt(sums[0]);
            Vectors.scale(vector, scale);
            Vectors.scale(product, scale);
            Vectors.add(solution, scale * sums[1], vector);
            Vectors.add(residual, -scale * sums[1], product);
            if (vectors.size() > kept) {
                vectors.remove(kept);
                products.remove(kept);
            }
            vectors.add(vector);
            products.add(product);
            if (directions.size() < kept) {
                directions.add(new Direction(vector, product));
            }
            // Inexact products leave a residual along earlier directions, which no conjugate direction could remove.
            double[] left = comm.sum(Columns.localDots(vectors, residual));
            Columns.add(solution, 1, vectors, left);
            Columns.add(residual, -1, products, left);
            if (enough.test(solution)) {
                break;
            }
        }
        return new Result(solution, residual, iterations, null, directions);
    }
}
