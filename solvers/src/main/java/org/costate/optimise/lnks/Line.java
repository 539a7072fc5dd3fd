package org.costate.optimise.lnks;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.costate.comm.Communicator;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;
import org.costate.optimise.kkt.KktMatrix;
import org.costate.optimise.kkt.KktPoint;
import org.costate.optimise.kkt.KktVector;
import org.costate.problem.Gradient;
import org.costate.problem.Linearisation;

/** One rank's side of a line search: the points x + α p + α² δ, where δ is zero until a second-order correction. */
final class Line {
    /** The share of the way to a limit that one step may go. */
    private static final double TO_LIMIT = 0.995;

    /** The KKT residual h at the trial point: its norm over that at the start, and hᵀp. */
    record Optimality(double ratio, double slope) implements Serializable {}

    private final KktPoint start;
    private final Communicator comm;
    private final KktVector step;
    private final Scales scales;
    private final double tau;
    private final UnaryOperator<KktPoint> projection;
    private double[] correction;
    private KktPoint trial;

    /** @param projection takes each trial point to the one that is judged */
    Line(KktPoint start, KktVector step, Scales scales, double tau, UnaryOperator<KktPoint> projection) {
        this.projection = projection;
        this.start = start;
        this.comm = start.comm();
        this.step = step;
        this.scales = scales;
        this.tau = tau;
        this.correction = new double[step.state().length];
        this.trial = start;
    }

    KktPoint trial() {
        return trial;
    }

    Proposal proposal() {
        double[] slackStep = start.slackStep(step.constraint(), tau);
        double reach = Math.min(
                comm.min(start.controls().reach(step.control())), start.slacks().reach(slackStep));
        double[] multiplier = Vectors.plus(start.multiplier(), 1, step.multiplier());
        double norm = scales.equations() * Vectors.norm(comm, multiplier);
        double largest = scales.equations()
                * comm.max(Arrays.stream(multiplier).map(Math::abs).max().orElse(0));
        for (int k = 0; k < slackStep.length; k++) {
            double scaled = scales.constraints()[k] * Math.abs(start.constraintMultipliers()[k] + step.constraint()[k]);
            norm = Math.hypot(norm, scaled);
            largest = Math.max(largest, scaled);
        }
        return new Proposal(
                parts(start), slope(slackStep), Math.min(1, TO_LIMIT * reach), norm, largest, slopeOf(start));
    }

    /** Moves the trial point, and evaluates it. */
    Merit.Parts at(double length) {
        trial = projection.apply(start.moved(step, length, correction, tau));
        return parts(trial);
    }

    /** Bends the line so that the present trial point, at this length, satisfies the equations to second order. */
    Merit.Parts corrected(double length, LinearOperator stateInverse) {
        double[] surplus = Vectors.plus(
                trial.linearisation().residual(),
                length - 1,
                start.linearisation().residual());
        correction = Vectors.scaled(-1 / (length * length), stateInverse.times(surplus));
        return at(length);
    }

    void straighten() {
        Arrays.fill(correction, 0);
    }

    Optimality optimality() {
        return new Optimality(
                scales.norm(trial, trial.residual(tau)) / scales.norm(start, start.residual(tau)), slopeOf(trial));
    }

    Merit.Parts parts(KktPoint point) {
        double[] residual = point.linearisation().residual();
        double[] sums = comm.sum(new double[] {
            point.controls().value(tau),
            Vectors.localDot(point.multiplier(), residual),
            Vectors.localDot(residual, residual),
            absoluteSum(residual)
        });
        double[] violation = point.violation();
        double[] relative = relative(violation);
        return new Merit.Parts(
                point.linearisation().objective() + sums[0] + point.slacks().value(tau),
                sums[1] + Vectors.localDot(point.constraintMultipliers(), violation),
                sums[2] / (scales.equations() * scales.equations()) + Vectors.localDot(relative, relative),
                sums[3] / scales.equations() + absoluteSum(relative));
    }

    private Merit.Parts slope(double[] slackStep) {
        Linearisation at = start.linearisation();
        Gradient gradient = at.objectiveGradient();
        double[] residual = at.residual();
        double[] change = at.stateJacobian().times(step.state());
        Vectors.add(change, 1, at.controlJacobian().times(step.control()));
        double[] sums = comm.sum(new double[] {
            Vectors.localDot(gradient.state(), step.state())
                    + Vectors.localDot(gradient.control(), step.control())
                    + Vectors.localDot(start.controls().gradient(tau), step.control()),
            Vectors.localDot(start.multiplier(), change) + Vectors.localDot(step.multiplier(), residual),
            2 * Vectors.localDot(residual, change),
            absoluteSum(Vectors.plus(residual, 1, change)) - absoluteSum(residual)
        });
        double[] violation = start.violation();
        double[] moved = Vectors.plus(KktMatrix.constraintChange(start, step), -1, slackStep);
        return new Merit.Parts(
                sums[0] + Vectors.localDot(start.slacks().gradient(tau), slackStep),
                sums[1]
                        + Vectors.localDot(start.constraintMultipliers(), moved)
                        + Vectors.localDot(step.constraint(), violation),
                sums[2] / (scales.equations() * scales.equations())
                        + 2 * Vectors.localDot(relative(violation), relative(moved)),
                sums[3] / scales.equations()
                        + absoluteSum(relative(Vectors.plus(violation, 1, moved)))
                        - absoluteSum(relative(violation)));
    }

    private double slopeOf(KktPoint point) {
        return Vectors.dot(comm, point.residual(tau).joined(comm), step.joined(comm));
    }

    private double[] relative(double[] constraints) {
        double[] relative = new double[constraints.length];
        Arrays.setAll(relative, k -> constraints[k] / scales.constraints()[k]);
        return relative;
    }

    private static double absoluteSum(double[] values) {
        double sum = 0;
        for (double value : values) {
            sum += Math.abs(value);
        }
        return sum;
    }
}
