package org.costate.space;

import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.costate.form.Field;
import org.costate.form.Slot;
import org.costate.linalg.Vectors;
import org.costate.mesh.Cells;
import org.costate.model.Model;
import org.costate.part.Part;

/** Where the nodes of a case with {@code [shape]} lie for some controls, which are given as nodal arrays. */
public final class MovedNodes {
    private final Space space;
    private final Model.Shape shape;
    private final Map<DofMap, NodalExpressions> displacements = new HashMap<>();

    public MovedNodes(Space space, Model.Shape shape) {
        this.space = space;
        this.shape = shape;
    }

    /** The displacement of each node of the mesh, axis by axis. It is right in the cells that fields reach. */
    public double[] displacement(double[][] nodal) {
        int dimension = space.part().dimension();
        return displacement(
                new Field("", Slot.Kind.POSITION, 0, space.meshNodes().element(), true, dimension), nodal);
    }

    /** Likewise at the nodes of a field. */
    public double[] displacement(Field field, double[][] nodal) {
        return displacements
                .computeIfAbsent(space.dofs(field), dofs -> {
                    int[] nodes = IntStream.range(0, dofs.size()).toArray();
                    return new NodalExpressions(
                            space,
                            field,
                            nodes,
                            NodalExpressions.positions(dofs, nodes),
                            shape.pullback().displacement(),
                            shape.table().place());
                })
                .evaluate(nodal, 0);
    }

    /** The moved part. */
    public Part part(double[][] nodal) {
        return part(displacement(nodal));
    }

    /** The part with its nodes displaced. */
    public Part part(double[] displacement) {
        Part part = space.part();
        Cells cells = part.cells();
        return new Part(
                part.rank(),
                part.size(),
                part.level(),
                part.curved() || (cells.degree() == 2 && bends()),
                new Cells(
                        cells.dimension(),
                        cells.degree(),
                        cells.types(),
                        cells.stride(),
                        cells.nodes(),
                        Vectors.plus(cells.coordinates(), 1, displacement)),
                part.ownedCellCount(),
                part.cellIds(),
                part.cellOwners(),
                part.nodeIds(),
                part.nodeOwners(),
                part.regions(),
                part.boundaries(),
                part.curves(),
                part.points(),
                part.exterior());
    }

    /** Whether the displacement can curve a straight cell. */
    private boolean bends() {
        return shape.pullback().displacement().stream()
                .anyMatch(w -> w.degree(slot -> slot.is(Slot.Kind.POSITION)
                                ? 1
                                : space.element(slot).degree())
                        > 1);
    }
}
