package org.costate.shape;

import org.costate.model.Model;
import org.costate.optimise.shape.ShapeSpace;
import org.costate.part.Part;
import org.costate.space.MovedNodes;
import org.costate.space.Space;
import org.jspecify.annotations.Nullable;

/** Tells which controls of a displacement invert a cell. The equations have no value there, so every method steps back. */
public final class Inversions {
    /** A cell with this share of its first quality at the samples may be inverted between them, or at its nodes. */
    private static final double FLAT = 1e-3;

    private final Space space;
    private final @Nullable MovedNodes moved;

    /** Free boundaries need no such test, since their method keeps the cells sound itself. */
    public Inversions(Space space) {
        this.space = space;
        Model.Shape shape = space.model().shape();
        moved = shape == null || shape.table().displacement() == null ? null : new MovedNodes(space, shape);
    }

    /** Collective, with the controls in nodal arrays. */
    public boolean occurAt(double[][] nodal) {
        if (moved == null) {
            return false;
        }
        Part part = moved.part(nodal);
        ShapeSpace.Deformation whole = new CellShapes(space.comm(), part)
                .deformation(space.part().cells().coordinates(), part.cells().coordinates());
        return !(whole.qualityRatio() > FLAT);
    }
}
