package org.costate.space;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.costate.element.FiniteElement;
import org.costate.element.ReferenceCell;
import org.costate.element.Rule;
import org.costate.mesh.CellType;
import org.costate.mesh.LongIndex;
import org.costate.part.Part;

/**
 * For each function of a cell some refinements earlier, the node of its descendants that lies where its own does. Among
 * several, and for a constant, it is that of the first descendant.
 */
final class Carriers {
    private final LongIndex keys = new LongIndex();
    private final List<Integer> nodes = new ArrayList<>();
    private final List<Long> descendants = new ArrayList<>();
    private final boolean onFacets;

    /** Among the first so many cells. */
    Carriers(DofMap dofs, int levels, int cells) {
        onFacets = dofs.isOnFacets();
        Part part = dofs.part();
        FiniteElement element = dofs.element();
        Map<CellType, double[][]> references = new EnumMap<>(CellType.class);
        dofs.forEach(cells, (cell, side, k, node) -> {
            double[][] own = references.computeIfAbsent(
                    part.type(cell),
                    type -> IntStream.range(0, element.count(type))
                            .mapToObj(j -> element.node(type, j))
                            .toArray(double[][]::new));
            double[] point = own[k].clone();
            part.toAncestor(cell, levels, point);
            int j = own.length - 1;
            while (j >= 0 && element.degree() > 0 && !Arrays.equals(own[j], point)) {
                j--;
            }
            if (j >= 0) {
                long id = part.cellIds()[cell];
                offer(key(id >> (part.dimension() * levels), ancestorSide(part, cell, side, levels), j), id, node);
            }
        });
    }

    /** Or -1. The ancestor is given by its id. */
    int node(long ancestor, int side, int j) {
        int found = keys.find(key(ancestor, side, j));
        return found < 0 ? -1 : nodes.get(found);
    }

    /** The side of its ancestor on which a side of a cell lies. */
    static int ancestorSide(Part part, int cell, int side, int levels) {
        if (side == Rule.INTERIOR || levels == 0) {
            return side;
        }
        double[] centre = ReferenceCell.centre(part.type(cell), side);
        part.toAncestor(cell, levels, centre);
        return ReferenceCell.sideOf(part.type(cell), centre);
    }

    private void offer(long key, long descendant, int node) {
        int at = keys.add(key);
        if (at == nodes.size()) {
            nodes.add(node);
            descendants.add(descendant);
        } else if (descendant < descendants.get(at)) {
            nodes.set(at, node);
            descendants.set(at, descendant);
        }
    }

    private long key(long ancestor, int side, int j) {
        return (ancestor * 8 + (onFacets ? side - Rule.INTERIOR : 0)) * CellType.MOST_NODES + j;
    }
}
