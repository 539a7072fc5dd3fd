package org.costate.optimise.reduced;

import java.util.Optional;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;
import org.costate.optimise.quasinewton.FreeSet;

/**
 * A step p that lowers gᵀp + ½ pᵀA p within the bounds, after Hungerländer and Rendl (2015). Controls that the gradient
 * presses against a bound are held and the others are solved for. Those that cross a bound are then held there too, and
 * the rest solved for again. The held set only grows, so it cannot cycle as a primal-dual active set does.
 *
 * <p>Merely projecting the first solution would excite the large eigenvalues of A, and lead to very short steps. It is
 * the safeguard for when the rounds end higher than they began.
 */
record BoundedStep(Metric metric, double[] control, double[] gradient, LinearOperator matrix) {
    private static final int MOST_ROUNDS = 20;

    /** Solves with A among some free controls, or meets negative curvature. */
    interface Solver {
        Optional<double[]> solve(FreeSet free, double[] rightSide, double tolerance);
    }

    Optional<double[]> find(Solver solver, double tolerance) {
        FreeSet free = metric.free(control, gradient);
        double[] descent = free.restrict(Vectors.scaled(-1, gradient));
        Optional<double[]> first = solver.solve(free, descent, tolerance);
        if (first.isEmpty()) {
            return first;
        }
        double target = tolerance * metric.dualNorm(descent);
        double[] step = first.get().clone();
        double model = metric.dot(gradient, step) / 2;
        for (int round = 0; round < MOST_ROUNDS; round++) {
            boolean[] left = free.free().clone();
            if (!metric.comm().any(holdCrossing(step, left))) {
                return model < 0 ? Optional.of(step) : first;
            }
            free = new FreeSet(metric.comm(), left);
            double[] slope = Vectors.plus(gradient, 1, matrix.times(step));
            double[] rest = free.restrict(Vectors.scaled(-1, slope));
            Optional<double[]> correction = solver.solve(free, rest, Math.min(0.3, target / metric.dualNorm(rest)));
            if (correction.isEmpty()) {
                break;
            }
            model = (metric.dot(Vectors.plus(gradient, 1, slope), step) - metric.dot(rest, correction.get())) / 2;
            Vectors.add(step, 1, correction.get());
        }
        return first;
    }

    private boolean holdCrossing(double[] step, boolean[] free) {
        boolean crossed = false;
        for (int i = 0; i < step.length; i++) {
            double bound =
                    step[i] < 0 ? metric.space().lower()[i] : metric.space().upper()[i];
            double room = bound - control[i];
            if (free[i] && Math.abs(step[i]) > Math.abs(room)) {
                // One unit in the last place further, so that the sum reaches the bound and is projected on it exactly.
                step[i] = room == 0 ? 0 : room + Math.copySign(Math.ulp(room), room);
                free[i] = false;
                crossed = true;
            }
        }
        return crossed;
    }
}
