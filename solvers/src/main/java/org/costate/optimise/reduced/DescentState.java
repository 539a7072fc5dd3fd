package org.costate.optimise.reduced;

import org.costate.optimise.ControlSizes;
import org.costate.optimise.Progress;
import org.costate.team.Memory;

/**
 * The numbers that a reduced method carries from step to step. With the iterate, its L-BFGS pairs and the constraints'
 * {@link Multipliers} they are all of its state, and all are stored.
 *
 * @param radius of the trust region, beside the controls' own sizes. It is infinite until a model has failed
 * @param newton whether Gauss-Newton has gone over to the full Hessian
 * @param reference the norm of the first guess or of the first step's end, whichever is larger, or zero before that step
 */
record DescentState(
        double forcing, double radius, boolean newton, double reference, Progress progress, ControlSizes sizes) {
    static DescentState recall(Memory memory, ControlSizes sizes) {
        return new DescentState(
                memory.get("reduced_forcing", 1),
                memory.get("reduced_radius", Double.POSITIVE_INFINITY),
                memory.get("reduced_newton", 0) > 0,
                memory.get("reduced_reference", 0),
                Progress.recall(memory),
                sizes);
    }

    Memory into(Memory memory) {
        return progress.into(sizes.into(memory))
                .with("reduced_forcing", forcing)
                .with("reduced_radius", radius)
                .with("reduced_newton", newton ? 1 : 0)
                .with("reduced_reference", reference);
    }

    DescentState with(Progress other) {
        return new DescentState(forcing, radius, newton, reference, other, sizes);
    }
}
