package org.costate.assembly;

import org.costate.element.Basis;
import org.costate.element.Lanes;
import org.costate.element.Rule;
import org.costate.form.Slot;
import org.costate.mesh.Cells;
import org.costate.space.Space;
import org.costate.space.Support;

/** Moves one component of a field between its nodal array and the rows of a batch of cells. */
final class Connectivity {
    private final Cells cells;
    private final Support support;
    private final boolean partial;
    private final int side;
    private final int count;
    private final int width;
    private final int component;

    Connectivity(Space space, Slot slot, Rule rule) {
        cells = space.part().cells();
        support = space.support(slot);
        partial = !support.isEverywhere();
        side = rule.side();
        count = Basis.count(rule.type(), space.degree(slot));
        width = space.width(slot);
        component = slot.component();
    }

    /** The field's functions in a cell. */
    int count() {
        return count;
    }

    double[][] rows() {
        return Lanes.rows(count);
    }

    /** The node of a function, or -1 in a cell where the field does not live. */
    int node(int cell, int k) {
        return partial && !support.covers(cell, side) ? -1 : count == 1 ? 0 : cells.node(cell, k);
    }

    void gather(int[] batch, double[] nodal, double[][] rows) {
        for (int k = 0; k < count; k++) {
            double[] row = rows[k];
            if (partial || count == 1) {
                for (int l = 0; l < batch.length; l++) {
                    int node = node(batch[l], k);
                    row[l] = node < 0 ? 0 : nodal[node * width + component];
                }
            } else {
                gatherEverywhere(batch, k, nodal, row);
            }
        }
    }

    void add(int[] batch, int k, double[] row, double[] nodal) {
        for (int l = 0; l < batch.length; l++) {
            int node = node(batch[l], k);
            if (node >= 0) {
                nodal[node * width + component] += row[l];
            }
        }
    }

    private void gatherEverywhere(int[] batch, int k, double[] nodal, double[] row) {
        int[] nodes = cells.nodes();
        int stride = cells.stride();
        for (int l = 0; l < batch.length; l++) {
            row[l] = nodal[nodes[batch[l] * stride + k] * width + component];
        }
    }
}
