package org.costate.optimise.kkt;

import java.util.Arrays;
import org.costate.comm.Communicator;
import org.costate.linalg.Vectors;
import org.costate.optimise.quasinewton.FreeSet;
import org.costate.problem.Gradient;
import org.costate.problem.Lineage;
import org.costate.problem.Linearisation;
import org.costate.problem.Problem;
import org.jspecify.annotations.Nullable;

/**
 * A primal-dual point. Each constraint is the equation g = s for a slack s between its limits, so the Lagrangian is f +
 * λᵀc + μᵀ(g - s), plus the barriers of the controls and the slacks.
 */
public final class KktPoint {
    private final Problem problem;
    private final Linearisation linearisation;
    private final double[] multiplier;
    private final double[] constraintMultipliers;
    private final Barrier controls;
    private final Barrier slacks;
    private @Nullable Gradient gradient;

    public KktPoint(
            Problem problem,
            Linearisation linearisation,
            double[] multiplier,
            double[] constraintMultipliers,
            Barrier controls,
            Barrier slacks) {
        this.problem = problem;
        this.linearisation = linearisation;
        this.multiplier = multiplier;
        this.constraintMultipliers = constraintMultipliers;
        this.controls = controls;
        this.slacks = slacks;
    }

    public Problem problem() {
        return problem;
    }

    public Communicator comm() {
        return problem.comm();
    }

    public Linearisation linearisation() {
        return linearisation;
    }

    public double[] multiplier() {
        return multiplier;
    }

    public double[] constraintMultipliers() {
        return constraintMultipliers;
    }

    public Barrier controls() {
        return controls;
    }

    public Barrier slacks() {
        return slacks;
    }

    /** Σ w over all bounds and inequalities, which is zero if there are none. */
    public double barrierWeight() {
        return comm().sum(controls.weight()) + slacks.weight();
    }

    /** The gradient of f + λᵀc + μᵀg. */
    public Gradient gradient() {
        if (gradient == null) {
            double[] state = linearisation.stateJacobian().transposeTimes(multiplier);
            double[] control = linearisation.controlJacobian().transposeTimes(multiplier);
            Vectors.add(state, 1, linearisation.objectiveGradient().state());
            Vectors.add(control, 1, linearisation.objectiveGradient().control());
            for (int k = 0; k < constraintMultipliers.length; k++) {
                Gradient constraint = linearisation.constraintGradient(k);
                Vectors.add(state, constraintMultipliers[k], constraint.state());
                Vectors.add(control, constraintMultipliers[k], constraint.control());
            }
            gradient = new Gradient(state, control);
        }
        return gradient;
    }

    /** g - s. */
    public double[] violation() {
        return Vectors.plus(linearisation.constraintValues(), -1, slacks.values());
    }

    /** D = 1/Σ of the slacks, which eliminating them leaves on the diagonal. It is zero for an equation. */
    public double[] compliance() {
        double[] curvature = slacks.curvature();
        double[] compliance = new double[curvature.length];
        Arrays.setAll(compliance, k -> slacks.held(k) ? 0 : 1 / curvature[k]);
        return compliance;
    }

    /** The right-hand side h of K p = -h, with slacks and the limits' multipliers eliminated. */
    public KktVector residual(double tau) {
        double[] control = Vectors.plus(gradient().control(), 1, controls.gradient(tau));
        double[] unforced = slackStep(new double[constraintMultipliers.length], tau);
        return new KktVector(
                gradient().state(),
                withoutHeld(control),
                linearisation.residual(),
                Vectors.plus(violation(), -1, unforced));
    }

    /** The step in the slacks that goes with one in μ. */
    public double[] slackStep(double[] multiplierStep, double tau) {
        double[] step = compliance();
        double[] barrier = slacks.gradient(tau);
        Arrays.setAll(step, k -> step[k] * (multiplierStep[k] + constraintMultipliers[k] - barrier[k]));
        return step;
    }

    /** Those whose bounds are not equal. */
    public FreeSet freeControls() {
        boolean[] free = new boolean[controls.values().length];
        for (int i = 0; i < free.length; i++) {
            free[i] = !controls.held(i);
        }
        return new FreeSet(comm(), free);
    }

    /** Clears, in place, the entries of controls whose bounds are equal. */
    public double[] withoutHeld(double[] control) {
        for (int i = 0; i < control.length; i++) {
            if (controls.held(i)) {
                control[i] = 0;
            }
        }
        return control;
    }

    /** The point x + α p, with {@code correction} added to the states α² times. */
    public KktPoint moved(KktVector step, double length, double[] correction, double tau) {
        double[] state = Vectors.plus(linearisation.state(), length, step.state());
        Vectors.add(state, length * length, correction);
        double[] control = problem.controlSpace().project(Vectors.plus(controls.values(), length, step.control()));
        return new KktPoint(
                problem,
                problem.at(state, control).after(Lineage.extended(linearisation.control(), linearisation.earlier())),
                Vectors.plus(multiplier, length, step.multiplier()),
                Vectors.plus(constraintMultipliers, length, step.constraint()),
                controls.moved(control, tau),
                slacks.moved(Vectors.plus(slacks.values(), length, slackStep(step.constraint(), tau)), tau));
    }

    /** With other states and their multipliers. */
    public KktPoint with(Linearisation other, double[] otherMultiplier) {
        return new KktPoint(problem, other, otherMultiplier, constraintMultipliers, controls, slacks);
    }
}
