package org.costate.optimise.shape;

import org.costate.optimise.ControlSizes;
import org.costate.optimise.Progress;
import org.costate.team.Memory;

/**
 * The numbers that the method carries from step to step. With the iterate and its reference shape they are all of its state.
 *
 * @param radius of the trust region, as a mean strain
 * @param curvature the typical one of the last model, or zero before the first
 * @param barrierWeight that of the barrier against flat cells. It follows the curvature until the barrier acts
 * @param newton whether the next model has the full Hessian
 */
record ShapeState(
        double radius, double curvature, double barrierWeight, boolean newton, Progress progress, ControlSizes sizes) {
    /** A strain at which a linear model of the geometry still has a digit. */
    static final double FIRST_RADIUS = 0.1;

    static ShapeState recall(Memory memory, ControlSizes sizes) {
        return new ShapeState(
                memory.get("shape_radius", FIRST_RADIUS),
                memory.get("shape_curvature", 0),
                memory.get("shape_barrier_weight", 0),
                memory.get("shape_newton", 0) > 0,
                Progress.recall(memory),
                sizes);
    }

    Memory memory() {
        return progress.into(sizes.into(Memory.EMPTY))
                .with("shape_radius", radius)
                .with("shape_curvature", curvature)
                .with("shape_barrier_weight", barrierWeight)
                .with("shape_newton", newton ? 1 : 0);
    }

    ShapeState with(Progress other) {
        return new ShapeState(radius, curvature, barrierWeight, newton, other, sizes);
    }
}
