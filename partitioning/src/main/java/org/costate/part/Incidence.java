package org.costate.part;

import org.costate.mesh.Cells;

/** The cells around each vertex, in ascending order and in compressed rows. */
record Incidence(int[] starts, int[] around) {
    static Incidence of(Cells cells) {
        int[] starts = new int[cells.nodeCount() + 1];
        for (int cell = 0; cell < cells.count(); cell++) {
            for (int k = cells.type(cell).vertexCount() - 1; k >= 0; k--) {
                starts[cells.node(cell, k)]++;
            }
        }
        for (int node = 1; node < starts.length; node++) {
            starts[node] += starts[node - 1];
        }
        int[] around = new int[starts[starts.length - 1]];
        for (int cell = cells.count() - 1; cell >= 0; cell--) {
            for (int k = cells.type(cell).vertexCount() - 1; k >= 0; k--) {
                around[--starts[cells.node(cell, k)]] = cell;
            }
        }
        return new Incidence(starts, around);
    }

    int count(int vertex) {
        return starts[vertex + 1] - starts[vertex];
    }

    int cell(int vertex, int i) {
        return around[starts[vertex] + i];
    }
}
