package org.costate.space;

import java.util.BitSet;
import org.costate.element.ReferenceCell;
import org.costate.element.Rule;
import org.costate.mesh.CellType;

/** The nodes whose values a field has in a cell, or on one of its sides. It belongs to one thread. */
public final class Traces {
    private final DofMap dofs;
    private final int[][] functions = new int[8 * CellType.values().length][];

    public Traces(DofMap dofs) {
        this.dofs = dofs;
    }

    public void mark(int cell, int side, BitSet nodes) {
        CellType type = dofs.part().type(cell);
        int key = 8 * type.ordinal() + side - Rule.INTERIOR;
        if (functions[key] == null) {
            functions[key] = ReferenceCell.trace(dofs.element(), type, side);
        }
        for (int k : functions[key]) {
            int node = dofs.node(cell, side, k);
            if (node >= 0) {
                nodes.set(node);
            }
        }
    }
}
