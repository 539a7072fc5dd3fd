package org.costate.time.step;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.costate.linalg.Equilibration;
import org.costate.linalg.Fields;
import org.costate.linalg.Vectors;
import org.costate.nonlinear.EquationError;
import org.costate.nonlinear.Forcing;
import org.costate.nonlinear.JacobianSolver;
import org.costate.steady.FloatingMode;
import org.costate.time.term.Instant;
import org.costate.time.term.StateNodes;

/**
 * Newton's method with backtracking, on the newest free states of a frame, which it overwrites. It starts near the solution
 * and must end at rounding level, so its linear solves are tight, which saves assemblies.
 */
final class Newton {
    private static final int MOST_STEPS = 50;
    private static final double FORCING = 1e-6;

    /** A linear solve that gains a digit still gives a direction of descent. */
    private static final double LOOSEST = 0.1;

    /** Armijo's constant. */
    private static final double DECREASE = 1e-4;

    /** Short enough to come back from an exponential that has overshot by ten digits. */
    private static final double SHORTEST = 1e-10;

    /** After a step this small beside the states, the last matrix gains five digits in each further one. */
    private static final double SAME_MATRIX = 1e-5;

    /** Terms that cancel unseen by the matrix can raise the level of rounding. An error this small that stays is that. */
    private static final double STAGNANT = 1e-7;

    /** A first correction above this share of a field is no small step in time. */
    private static final double POOR_GUESS = 0.1;

    private final Stepper stepper;
    private final StateNodes nodes;
    private final Frame frame;
    private final double[][] controls;

    /** Each field's size at the levels that the step involves, Dirichlet nodes included: their terms are in the residual too. */
    private final double[] sizes;

    /** The first residual stands for the sources. */
    private double[] sources;

    private Instant at;
    private double[] residual;

    Newton(Stepper stepper, Frame frame, double[][] controls) {
        this.stepper = stepper;
        this.frame = frame;
        this.controls = controls;
        nodes = stepper.nodes();
        Fields fields = stepper.fields();
        sizes = Arrays.copyOf(
                Arrays.stream(frame.history())
                        .map(fields::largest)
                        .reduce(Vectors::larger)
                        .orElseThrow(),
                fields.count() + stepper.border().modes().size());
        at = stepper.instant(frame, controls);
        residual = residual(at);
        sources = Vectors.absolute(residual);
    }

    /** Returns the backward error that is left. */
    double solve() {
        double norm = Vectors.norm(nodes.comm(), residual);
        if (norm == 0) {
            return 0;
        }
        if (!Double.isFinite(norm)) {
            throw StepFailure.at(at, "are not finite");
        }
        JacobianSolver.LinearSystem system = stepper.system(at);
        EquationError error = error(system);
        StepMatrix matrix = stepper.matrix(at.step());
        if (matrix.hasFollowers() && error.correction() > POOR_GUESS) {
            // Such states have no start, and jump with their boundary values. Linearised there, they mislead the
            // others.
            moveBy(frame.states().clone(), 1, matrix.followersCorrection(at, residual, FORCING));
            sources = Vectors.absolute(residual);
            system = stepper.system(at);
            error = error(system);
        }
        for (int step = 0; step < MOST_STEPS; step++) {
            double forcing = Forcing.within(FORCING, error.value(), Stepper.EXACT, LOOSEST);
            JacobianSolver.Solution linear = system.solve(residual, error.step(), error.scales(), forcing);
            if (!(linear.convergence().reduction() < 1)) {
                break;
            }
            double size =
                    error.scales().relativeChange(linear.x(), error.scales().sizes());
            boolean tiny = Math.max(size, error.backward()) <= STAGNANT;
            EquationError next = advance(system, error, linear.x(), tiny || error.mayBeRounding());
            boolean stagnant = next.correction() > 0.5 * error.correction();
            if (next.value() <= Stepper.EXACT
                    || (stagnant && (next.mayBeRounding() || (tiny && next.value() <= STAGNANT)))) {
                return next.backward();
            }
            boolean same = size <= SAME_MATRIX && !stagnant;
            system = same ? system : stepper.system(at);
            error = same ? next : error(system);
        }
        throw StepFailure.at(at, "could not be solved");
    }

    /**
     * Subtracts as much of the step as lowers the scaled residual or the correction (the natural monotonicity of Deuflhard,
     * 2004), and returns the error there as the old matrix sees it.
     *
     * @param whole whether to take all of it, since rounding may hide what it gains
     */
    private EquationError advance(
            JacobianSolver.LinearSystem system, EquationError error, double[] step, boolean whole) {
        double[] start = frame.states().clone();
        double[] before = residual;
        Equilibration scales = error.scales();
        for (double length = 1; length >= SHORTEST; length /= 2) {
            moveBy(start, length, step);
            if (!Double.isFinite(Vectors.norm(nodes.comm(), residual))) {
                continue;
            }
            EquationError next = error(system);
            // A field that only the nonlinear terms make, as friction makes heat, has no size until a step is tried.
            scales = length == 1 && createsField(error, next) ? next.scales() : scales;
            if (whole
                    || scales.residualNorm(residual) <= (1 - DECREASE * length) * scales.residualNorm(before)
                    || scales.stepNorm(next.step()) <= (1 - length / 2) * scales.stepNorm(error.step())) {
                return next;
            }
        }
        throw StepFailure.at(at, "could not be solved");
    }

    private void moveBy(double[] start, double length, double[] step) {
        System.arraycopy(start, 0, frame.states(), 0, start.length);
        nodes.addFree(frame.states(), -length, step);
        at = stepper.instant(frame, controls);
        residual = residual(at);
    }

    private boolean createsField(EquationError error, EquationError next) {
        Equilibration scales = error.scales();
        return IntStream.range(0, stepper.fields().count())
                .anyMatch(f ->
                        scales.sizes()[f] <= scales.floors()[f] && next.scales().sizes()[f] > scales.sizes()[f]);
    }

    private EquationError error(JacobianSolver.LinearSystem system) {
        double[] states = stepper.border().pad(nodes.free(frame.states()));
        return EquationError.estimated(system, new EquationError.Subject(states, residual, sources, sizes));
    }

    /** Bordered, and without what the uniform sources of floating states absorb. */
    private double[] residual(Instant instant) {
        double[] free = nodes.free(stepper.residual(stepper.form().residual(), instant));
        for (FloatingMode mode : stepper.border().modes()) {
            mode.addSource(-nodes.comm().sum(mode.sum(free)) / mode.volume(), free);
        }
        return stepper.border().pad(free);
    }
}
