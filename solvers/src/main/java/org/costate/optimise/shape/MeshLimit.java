package org.costate.optimise.shape;

import java.util.Locale;
import org.costate.team.Outcome;

/** Tells whether the mesh, and not the problem, has decided where a run ends. Every method is collective. */
final class MeshLimit {
    /** A cell that has lost all but this share of its volume belongs to a part of the domain that is vanishing. */
    private static final double COLLAPSED = 1e-6;

    /**
     * The barrier may hold the shape back by this strain, in the mean over the cells. That is what a few corner cells cost, which
     * must flatten as their corner opens. The objective's error is of the order of its square.
     */
    private static final double HELD_BACK = 0.03;

    private MeshLimit() {}

    static boolean hasCollapsed(ShapeSpace shape, ShapePoint at) {
        ShapeSpace.Deformation whole = deformation(shape, at);
        return whole.volumeRatio() < COLLAPSED || whole.shapeRatio() < 2 * TrialSearch.LEAST_SHAPE_RATIO;
    }

    /** At a stationary point of the objective with its barrier. Without the barrier, a step would be its force over the curvature. */
    static Outcome atOptimum(ShapeSpace shape, ShapePoint at, double curvature) {
        if (at.barrier().value() == 0) {
            return Outcome.CONVERGED;
        }
        double force = at.barrierWeight() * at.whole().norm(at.whole().restricted(at.barrier().gradient()));
        if (at.whole().comm().rank() == 0) System.err.println("DEBUG held " + force / curvature);
        return force <= HELD_BACK * curvature ? Outcome.CONVERGED : reached(shape, at);
    }

    static Outcome reached(ShapeSpace shape, ShapePoint at) {
        ShapeSpace.Deformation whole = deformation(shape, at);
        return new Outcome(
                Outcome.Reason.STALLED,
                String.format(
                        Locale.ROOT,
                        "The mesh cannot follow the shape: a cell has been flattened to %.2g of its first shape, and one has"
                                + " %.2g of its first volume. To go on, mesh the domain of shape.msh again and make that"
                                + " the case's mesh. If a part of the domain is vanishing, hold its size with [[constraints]].",
                        whole.shapeRatio(),
                        whole.volumeRatio()));
    }

    private static ShapeSpace.Deformation deformation(ShapeSpace shape, ShapePoint at) {
        return shape.deformation(new double[at.control().length], at.control());
    }
}
