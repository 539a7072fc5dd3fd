package org.costate.time.step;

import org.costate.linalg.Vectors;
import org.costate.steady.FloatingMode;
import org.costate.time.term.Instant;
import org.costate.time.term.StateNodes;

/** Newton's method with backtracking, on the newest free states of a frame, which it overwrites. */
final class Newton {
    private static final int MOST_STEPS = 50;
    private static final double FORCING = 1e-6;
    private static final double SHORTEST = 1e-4;

    /** The error that may be left, relative to the states. */
    private static final double ERROR = 1e-13;

    /** A relative correction this small that does not lower the residual is rounding. */
    private static final double ROUNDING = 1e-7;

    private final Stepper stepper;
    private final StateNodes nodes;
    private final Frame frame;
    private final double[][] controls;
    private Instant at;
    private double[] residual;

    Newton(Stepper stepper, Frame frame, double[][] controls) {
        this.stepper = stepper;
        this.frame = frame;
        this.controls = controls;
        nodes = stepper.nodes();
        at = stepper.instant(frame, controls);
        residual = stepper.residual(stepper.form().residual(), at);
    }

    /**
     * Returns the residual beside the terms that cancel in it, which are estimated as ‖r‖/‖A⁻¹r‖ · ‖u‖ at the first
     * guess. The error after a full step is taken as its length times the last contraction (Deuflhard, 2004).
     */
    double solve() {
        double[] states = frame.states();
        double norm = norm();
        double gain = 0;
        double previous = 0;
        for (int step = 0; step < MOST_STEPS && Double.isFinite(norm); step++) {
            if (norm == 0) {
                return 0;
            }
            double[] correction = new double[states.length];
            stepper.solver(at).subtract(correction, residual, false, FORCING);
            double length = Vectors.norm(nodes.comm(), correction);
            gain = step == 0 ? norm / length : gain;
            double before = norm;
            double fraction = 1;
            norm = move(correction, 1);
            double size = Math.max(length, Vectors.norm(nodes.comm(), states));
            boolean lower = norm <= 0.5 * before;
            if (lower ? length * length <= ERROR * size * Math.max(previous, length) : length <= ROUNDING * size) {
                return length == 0 ? 0 : norm / (gain * size);
            }
            while (!(norm <= (1 - 1e-4 * fraction) * before)) {
                fraction /= 2;
                if (fraction < SHORTEST) {
                    throw StepFailure.at(at, "could not be solved");
                }
                norm = move(correction, -fraction);
            }
            previous = fraction == 1 ? length : 0;
        }
        throw StepFailure.at(at, Double.isFinite(norm) ? "could not be solved" : "are not finite");
    }

    private double move(double[] correction, double factor) {
        Vectors.add(frame.states(), factor, correction);
        at = stepper.instant(frame, controls);
        residual = stepper.residual(stepper.form().residual(), at);
        return norm();
    }

    /** Without what the uniform sources of floating states absorb. */
    private double norm() {
        double[] free = nodes.free(residual);
        for (FloatingMode mode : stepper.border().modes()) {
            mode.addSource(-nodes.comm().sum(mode.sum(free)) / mode.volume(), free);
        }
        return Vectors.norm(nodes.comm(), free);
    }
}
