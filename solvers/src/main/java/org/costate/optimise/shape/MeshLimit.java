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

    static final Outcome CONTACT = new Outcome(
            Outcome.Reason.STALLED,
            "The mesh cannot follow the shape: its boundary has come to touch itself. Keep the parts apart, as by a limit"
                    + " on the volume or the perimeter, or join them in a new mesh of the domain of shape.msh.");

    private MeshLimit() {}

    static boolean hasCollapsed(ShapeSpace shape, ShapePoint at) {
        ShapeSpace.Deformation whole = deformation(shape, at);
        return whole.volumeRatio() < COLLAPSED || whole.qualityRatio() < 2 * TrialSearch.LEAST_QUALITY_RATIO;
    }

    /** At a stationary point of the objective with its {@link MeshCost}. Without the barrier, a step would be its force over the curvature.
     *
     * @param curvature the typical one of the problem itself, without the barrier's
     */
    static Outcome atOptimum(ShapeSpace shape, ShapePoint at, ShapeMeasure measure, double curvature) {
        MeshCost.Term mesh = at.mesh();
        if (mesh.barrier().value() > 0) {
            double force = mesh.cost().barrierWeight()
                    * at.whole().norm(at.whole().restricted(mesh.barrier().gradient()));

            if (!(force <= HELD_BACK * curvature)) {
                return reached(shape, at);
            }
        }
        return mesh.cost().anchor() > 0
                ? new Outcome(
                        Outcome.Reason.CONVERGED,
                        String.format(
                                Locale.ROOT,
                                "The shape is optimal as far as this mesh can tell: its relative gradient is %.1e, and the"
                                        + " discretisation error of that is about %.1e. An anchor has kept the nodes from drifting. A finer mesh"
                                        + " or a higher degree would determine the shape better.",
                                mesh.cost().anchor() * mesh.distance() / measure.terms(),
                                measure.noise() / measure.terms()))
                : Outcome.CONVERGED;
    }

    static Outcome reached(ShapeSpace shape, ShapePoint at) {
        ShapeSpace.Deformation whole = deformation(shape, at);
        return new Outcome(
                Outcome.Reason.STALLED,
                String.format(
                        Locale.ROOT,
                        "The mesh cannot follow the shape: a cell has fallen to %.2g of its first quality, and one has"
                                + " %.2g of its first volume. To go on, mesh the domain of shape.msh again and make that"
                                + " the case's mesh. If a part of the domain is vanishing, hold its size with [[constraints]].",
                        whole.qualityRatio(),
                        whole.volumeRatio()));
    }

    private static ShapeSpace.Deformation deformation(ShapeSpace shape, ShapePoint at) {
        return shape.deformation(new double[at.control().length], at.control());
    }
}
