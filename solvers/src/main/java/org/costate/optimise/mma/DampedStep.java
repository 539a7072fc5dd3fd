package org.costate.optimise.mma;

import java.util.Arrays;
import org.costate.linalg.Vectors;
import org.costate.nonlinear.SolverWork;
import org.costate.optimise.reduced.Evaluation;
import org.costate.optimise.reduced.ReducedPoint;
import org.costate.optimise.reduced.ReducedProblem;
import org.costate.team.Safeguard;
import org.jspecify.annotations.Nullable;

/**
 * Finds the next design. The subproblem's step minimises a model of the Lagrangian, and is taken unless the Lagrangian itself
 * rises. Otherwise the model is damped until it would have predicted that, and solved again. Svanberg (2002) does so until every
 * function's model is an upper bound, which costs more solves of the equations.
 *
 * @param tolerance that of the equations at a trial
 */
record DampedStep(ReducedProblem problem, DesignPoint from, Asymptotes asymptotes, double tolerance, SolverWork work) {
    static final String NOT_FINITE = "the objective, a constraint or a gradient is not finite";

    // Svanberg's: the least damping, its margin, and how much of the way to an asymptote a step may go.
    private static final double LEAST_DAMPING = 1e-5;
    private static final double MARGIN = 1.1;
    private static final double TOWARDS_ASYMPTOTE = 0.9;

    /**
     * The longest move. A penalised density that has reached zero has no slope there and seldom returns, so longer moves fix the
     * layout before the first gradients have been corrected, and end in poorer optima.
     */
    private static final double MOVE_LIMIT = 0.1;

    /** The next step starts with this share of the damping, so that the fast undamped steps soon return. */
    private static final double RELAXATION = 0.3;

    /** A trial without a solution shortens the next by half, so this many shorten it a millionfold. */
    private static final int MOST_TRIALS = 20;

    /** What the search came to. */
    sealed interface Result {}

    /**
     * @param damping for the next step, beside the scale of the Lagrangian
     * @param met whether the subproblem could meet the constraints
     */
    record Found(DesignPoint to, double damping, boolean met) implements Result {}

    /** @param failure why the last trial had no value, or null if it was only no better */
    record None(@Nullable String failure) implements Result {}

    /** Collective. */
    Result search(double relativeDamping) {
        Box box = from.box();
        Conditions conditions = Conditions.at(from, problem.constraints());
        double[] guess = conditions.ofRows(from.multipliers());
        double damping = Math.max(LEAST_DAMPING, relativeDamping) * from.scale(from.multipliers());
        double limit = MOVE_LIMIT;
        String failure = null;
        for (int trial = 0; trial < MOST_TRIALS; trial++) {
            Subproblem.Minimum model = new DualAscent(subproblem(conditions, damping, limit)).solve(guess);
            guess = model.multipliers();
            double[] multipliers = conditions.ofConstraints(guess);
            Evaluation evaluation = problem.at(
                    box.moved(from.control(), model.step()), from.adjoint().iterate(), tolerance);
            double rise = Double.NaN;
            if (evaluation instanceof ReducedPoint point) {
                rise = from.rise(point, multipliers);
                double noise = from.noise(multipliers);
                if (rise <= noise) {
                    DesignPoint to = DesignPoint.of(box, point, multipliers);
                    rise = !to.isFinite() ? Double.NaN : rise < -noise ? rise : riseBySlopes(to, model.step());
                    if (rise <= 0) {
                        return new Found(to, RELAXATION * damping / from.scale(multipliers), conditions.met(guess));
                    }
                }
            }
            if (Double.isFinite(rise)) {
                work.note(Safeguard.BACKTRACK);
                failure = null;
                damping = MARGIN * (damping + (rise - model.change()) / dampedSquare(model.step()));
            } else {
                work.note(Safeguard.UNSOLVABLE_TRIAL);
                failure = evaluation instanceof Evaluation.Failure unsolved ? unsolved.reason() : NOT_FINITE;
                limit = box.length(model.step()) / 2;
            }
            if (!Double.isFinite(damping)) {
                break;
            }
        }
        return new None(failure);
    }

    private Subproblem subproblem(Conditions conditions, double damping, double limit) {
        Box box = from.box();
        double[] distance = asymptotes.distance();
        double[] least = box.step(from.control(), box.space().lower());
        double[] most = box.step(from.control(), box.space().upper());
        Arrays.setAll(least, j -> Math.max(least[j], -Math.min(limit, TOWARDS_ASYMPTOTE * distance[j])));
        Arrays.setAll(most, j -> Math.min(most[j], Math.min(limit, TOWARDS_ASYMPTOTE * distance[j])));
        return new Subproblem(
                box.comm(),
                box.slope(from.objectiveGradient()),
                Vectors.scaled(damping, box.weight()),
                distance,
                least,
                most,
                conditions.rows());
    }

    /** The trapezoidal rule, for a rise that is lost in the rounding of the values. */
    private double riseBySlopes(DesignPoint to, double[] step) {
        double[] both =
                Vectors.plus(from.gradient(to.multipliers()), 1, to.adjoint().gradient());
        return Vectors.dot(problem.comm(), from.box().slope(both), step) / 2;
    }

    /** What the damping multiplies in the model. */
    private double dampedSquare(double[] step) {
        double sum = 0;
        for (int j = 0; j < step.length; j++) {
            double share = step[j] / asymptotes.distance()[j];
            sum += from.box().weight()[j] * step[j] * step[j] / (1 - share * share);
        }
        return problem.comm().sum(sum);
    }
}
