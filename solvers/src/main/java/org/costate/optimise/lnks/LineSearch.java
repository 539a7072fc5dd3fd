package org.costate.optimise.lnks;

import java.util.Optional;
import org.costate.comm.Communicator;
import org.costate.linalg.Vectors;
import org.costate.nonlinear.JacobianSolver;
import org.costate.optimise.kkt.KktPoint;
import org.costate.optimise.kkt.KktVector;
import org.costate.team.Safeguard;

/**
 * A search along x + α p + α² δ (Biros and Ghattas, 2005, part II, algorithm 3). It asks for the Armijo decrease of the
 * merit function, and tries a second-order correction δ before it shortens the step.
 */
final class LineSearch {
    private static final double ARMIJO = 1e-4;

    /** The share of the way to a limit that one step may go. */
    private static final double TO_LIMIT = 0.995;

    /** A change of the merit function this small beside its value is rounding. */
    private static final double NOISE = 1e-11;

    /**
     * @param reached the norm of the KKT residual there over that at the start
     * @param rose whether the merit function did
     * @param atLimit whether the step went as far as the limits allow
     */
    record Accepted(KktPoint point, double length, double reached, boolean rose, boolean atLimit) {}

    private final KktPoint start;
    private final KktVector step;
    private final Merit merit;
    private final JacobianSolver jacobian;
    private final double value;
    private final double longest;

    LineSearch(KktPoint start, KktVector step, Merit merit, JacobianSolver jacobian) {
        this.start = start;
        this.step = step;
        this.merit = merit;
        this.jacobian = jacobian;
        value = merit.at(start);
        double reach = Math.min(
                start.comm().min(start.controls().reach(step.control())),
                start.slacks().reach(start.slackStep(step.constraint(), merit.tau())));
        longest = Math.min(1, TO_LIMIT * reach);
    }

    /**
     * @param mayRise whether a whole step that halves the KKT residual may raise the merit function's penalty
     * @param near whether it may then raise the rest too, which near an exact fit is all rounding
     */
    Optional<Accepted> run(double shortest, boolean mayRise, boolean near) {
        double[] correction = new double[step.state().length];
        KktPoint trial = start.moved(step, longest, correction, merit.tau());
        double reached = merit.at(trial);
        if (enough(trial, longest, reached)) {
            return accept(trial, longest, false);
        }
        if (!Double.isNaN(reached)) {
            if (mayRise && (near || merit.lagrangian(trial) <= value) && residualRatio(trial) <= 1 - 0.5 * longest) {
                jacobian.work().note(Safeguard.NON_MONOTONE);
                return accept(trial, longest, true);
            }
            double[] bend = correction(trial);
            KktPoint bent = start.moved(step, longest, bend, merit.tau());
            double corrected = merit.at(bent);
            if (enough(bent, longest, corrected)) {
                jacobian.work().note(Safeguard.SECOND_ORDER_CORRECTION);
                return accept(bent, longest, false);
            }
            if (corrected < reached) {
                reached = corrected;
                correction = bend;
            }
        }
        for (double length = shorter(longest, reached);
                length >= shortest * longest;
                length = shorter(length, reached)) {
            trial = start.moved(step, length, correction, merit.tau());
            reached = merit.at(trial);
            if (enough(trial, length, reached)) {
                jacobian.work().note(Safeguard.BACKTRACK);
                return accept(trial, length, false);
            }
        }
        return Optional.empty();
    }

    /** Where the merit function tells nothing, the residual or the slope decides (Hager and Zhang, 2005). */
    private boolean enough(KktPoint trial, double length, double reached) {
        if (Math.abs(reached - value) <= NOISE * Math.abs(value)) {
            double slope = lagrangianSlope(start);
            return residualRatio(trial) < 1 || (slope < 0 && lagrangianSlope(trial) <= -0.8 * slope);
        }
        return merit.slope() < 0 && reached <= value + ARMIJO * length * merit.slope();
    }

    /** The δ with which the trial point at the longest step satisfies the equations to second order. */
    private double[] correction(KktPoint trial) {
        double[] surplus = Vectors.plus(
                trial.linearisation().residual(),
                longest - 1,
                start.linearisation().residual());
        return Vectors.scaled(-1 / (longest * longest), jacobian.within(1e-2).times(surplus));
    }

    /** The minimum of the parabola through what is known, kept between a tenth and a half of the last length. */
    private double shorter(double length, double reached) {
        double minimum = -merit.slope() * length * length / (2 * (reached - value - merit.slope() * length));
        return Double.isFinite(minimum) && minimum > 0
                ? Math.max(0.1 * length, Math.min(0.5 * length, minimum))
                : 0.5 * length;
    }

    private double residualRatio(KktPoint trial) {
        return merit.scales().norm(start.comm(), trial.residual(merit.tau()))
                / merit.scales().norm(start.comm(), start.residual(merit.tau()));
    }

    private double lagrangianSlope(KktPoint point) {
        Communicator comm = start.comm();
        return Vectors.dot(comm, point.residual(merit.tau()).joined(comm), step.joined(comm));
    }

    /** For a point whose error may be all rounding, where no test on the merit function means anything. */
    Optional<Accepted> whole() {
        KktPoint trial = start.moved(step, longest, new double[step.state().length], merit.tau());
        return Double.isNaN(merit.at(trial)) ? Optional.empty() : accept(trial, longest, false);
    }

    private Optional<Accepted> accept(KktPoint trial, double length, boolean rose) {
        return Optional.of(new Accepted(trial, length, residualRatio(trial), rose, length == longest));
    }
}
