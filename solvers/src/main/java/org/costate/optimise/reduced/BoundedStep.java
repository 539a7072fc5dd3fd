package org.costate.optimise.reduced;

import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;
import org.costate.optimise.quasinewton.FreeSet;

/**
 * A step p that lowers gᵀp + ½ pᵀA p within the bounds, after Hungerländer and Rendl (2015). Controls that the gradient
 * presses against a bound are held and the others are solved for. Those that cross a bound are then held there too, and
 * the rest solved for again. The held set only grows, so it cannot cycle as a primal-dual active set does.
 *
 * <p>Merely projecting the first solution would excite the large eigenvalues of A, and lead to very short steps. It is
 * what remains when the rounds end higher than they began.
 */
record BoundedStep(Metric metric, double[] control, double[] gradient, LinearOperator matrix) {
    private static final int MOST_ROUNDS = 20;

    /** Lowers ½ pᵀA p - bᵀp among some free controls. */
    interface Solver {
        QuadraticStep solve(FreeSet free, double[] b, double tolerance);
    }

    QuadraticStep find(Solver solver, double tolerance) {
        FreeSet free = metric.free(control, gradient);
        double[] descent = free.restrict(Vectors.scaled(-1, gradient));
        QuadraticStep first = solver.solve(free, descent, tolerance);
        double target = tolerance * metric.dualNorm(descent);
        double[] step = first.vector().clone();
        double curvature = first.curvature();
        boolean limited = first.limited();
        for (int round = 0; round < MOST_ROUNDS; round++) {
            boolean[] left = free.free().clone();
            if (!metric.comm().any(holdCrossing(step, left))) {
                boolean lower = metric.dot(gradient, step) + Math.max(0, curvature) / 2 < 0;
                return lower ? new QuadraticStep(step, curvature, first.reduction(), limited) : first;
            }
            free = new FreeSet(metric.comm(), left);
            double[] product = matrix.times(step);
            double[] rest = free.restrict(Vectors.scaled(-1, Vectors.plus(gradient, 1, product)));
            QuadraticStep correction = solver.solve(free, rest, Math.min(0.3, target / metric.dualNorm(rest)));
            curvature = metric.dot(product, Vectors.plus(step, 2, correction.vector())) + correction.curvature();
            limited |= correction.limited();
            Vectors.add(step, 1, correction.vector());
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
