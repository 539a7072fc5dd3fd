package org.costate.optimise.shape;

import org.costate.optimise.ControlSizes;
import org.costate.optimise.Progress;
import org.costate.team.Memory;

/**
 * The numbers that the method carries from step to step. With the iterate, its reference shape and its L-BFGS pairs they are
 * all of its state.
 *
 * @param radius of the trust region, as a mean strain
 * @param curvature the typical one of the last model, or zero before the first
 * @param barrierWeight see {@link MeshCost}. It follows the curvature until the barrier acts
 * @param anchor likewise. It is zero until the steps drift
 * @param drift the steps that began within the discretisation error of the gradient, and converged slowly
 * @param newton whether Gauss-Newton has gone over to the full Hessian
 */
record ShapeState(
        double radius,
        double curvature,
        double barrierWeight,
        double anchor,
        int drift,
        boolean newton,
        Progress progress,
        ControlSizes sizes) {
    /** A strain at which a linear model of the geometry still has a digit. */
    static final double FIRST_RADIUS = 0.1;

    static ShapeState recall(Memory memory, ControlSizes sizes) {
        return new ShapeState(
                memory.get("shape_radius", FIRST_RADIUS),
                memory.get("shape_curvature", 0),
                memory.get("shape_barrier_weight", 0),
                memory.get("shape_anchor", 0),
                (int) memory.get("shape_drift", 0),
                memory.get("shape_newton", 0) > 0,
                Progress.recall(memory),
                sizes);
    }

    Memory memory() {
        return progress.into(sizes.into(Memory.EMPTY))
                .with("shape_radius", radius)
                .with("shape_curvature", curvature)
                .with("shape_barrier_weight", barrierWeight)
                .with("shape_anchor", anchor)
                .with("shape_drift", drift)
                .with("shape_newton", newton ? 1 : 0);
    }

    ShapeState with(int drifted, Progress other) {
        return new ShapeState(radius, curvature, barrierWeight, anchor, drifted, newton, other, sizes);
    }

    ShapeState with(Progress other) {
        return with(drift, other);
    }
}
