package org.costate.optimise.shape;

import org.costate.linalg.LinearOperator;

/**
 * What the optimiser knows of a mesh whose nodes are displaced by one of the control fields. Vectors are those of all
 * controls, and every method is collective.
 */
public interface ShapeSpace {
    /** The displacement's place among the fields of the controls. */
    int field();

    /** The extent of the moving boundaries. */
    double length();

    /** For each control: the size of the cells at its node if it is a displacement, and otherwise zero. */
    double[] cellSizes();

    /** The mesh as an elastic body, in the shape that some controls give it. */
    Extension extension(double[] control);

    /** The worst that happens to any cell between two shapes. */
    Deformation deformation(double[] from, double[] to);

    /** Whether the boundary has passed through itself. */
    boolean overlaps(double[] control);

    /** A mean over the cells of how unlike each is to its first shape and size. Only its gradient is needed. */
    double[] distortionGradient(double[] control);

    /** A mean over the cells that is zero unless one has lost most of its quality, and infinite when one is flat. */
    Barrier barrier(double[] control);

    /**
     * Of F, which maps a cell from one shape to another.
     *
     * @param strain the largest ‖F - I‖
     * @param shapeRatio the least det F over its largest value for the same ‖F‖: 1 for a similarity, and 0 for a flat cell
     * @param volumeRatio the least det F
     * @param qualityRatio the least ratio of a cell's quality after to that before, where quality is the shape ratio beside a
     *     regular cell
     */
    record Deformation(double strain, double shapeRatio, double volumeRatio, double qualityRatio) {}

    /** The derivatives are computed when asked for. */
    interface Barrier {
        double value();

        double[] gradient();

        LinearOperator hessian();
    }

    /**
     * The elastic energy E, whose norm is about the root mean square of the cells' strains, and the displacements E⁻¹ f of
     * forces f that are normal to the moving boundaries (Etling, Herzog, Loayza and Wachsmuth, 2020). Results are zero for
     * the other controls.
     */
    interface Extension {
        /** The normal forces that do the same work as a gradient on all of those displacements. */
        double[] forces(double[] gradient);

        /** E times a displacement. */
        double[] stiffness(double[] displacement);

        /** E⁻¹ f. */
        double[] displacement(double[] forces);

        /** E⁻¹ times a gradient, among the displacements that leave the shape as it is to first order. */
        double[] tangential(double[] gradient);
    }
}
