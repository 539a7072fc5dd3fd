package org.costate.design;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.costate.comm.Communicator;
import org.costate.part.Part;
import org.costate.space.DisplayField;

/**
 * A scalar field at the vertices of a part's owned cells. A discontinuous one gets the mean of its cells' values. Ranks that
 * share a vertex have the same bits there, so their pieces of a surface meet exactly.
 *
 * @param covered the cells on which the field lives, ghosts included
 */
record VertexField(Part part, double[] values, BitSet covered) {
    /** Of a hexahedron. */
    private static final int MOST_VERTICES = 8;

    /**
     * Collective.
     *
     * @param lives on which of the owned cells the field does
     */
    static VertexField of(Part part, DisplayField field, IntPredicate lives, Communicator comm) {
        double[] corners = new double[part.cellCount() * MOST_VERTICES];
        Arrays.fill(corners, Double.NaN);
        for (int cell = 0; cell < part.ownedCellCount(); cell++) {
            for (int k = 0; lives.test(cell) && k < part.type(cell).vertexCount(); k++) {
                int place = switch (field.places()) {
                    case NODES -> part.node(cell, k);
                    case CELLS -> cell;
                    case CELL_NODES -> cell * part.cells().stride() + k;
                };
                corners[cell * MOST_VERTICES + k] = field.values()[place];
            }
        }
        fillGhosts(part, corners, comm);
        BitSet covered = new BitSet();
        double[] values = new double[part.nodeCount()];
        int[] counts = new int[part.nodeCount()];
        IntStream.range(0, part.cellCount())
                .filter(cell -> !Double.isNaN(corners[cell * MOST_VERTICES]))
                .boxed()
                .sorted(Comparator.comparingLong(cell -> part.cellIds()[cell]))
                .forEachOrdered(cell -> {
                    covered.set(cell);
                    for (int k = 0; k < part.type(cell).vertexCount(); k++) {
                        values[part.node(cell, k)] += corners[cell * MOST_VERTICES + k];
                        counts[part.node(cell, k)]++;
                    }
                });
        Arrays.setAll(values, node -> values[node] / counts[node]);
        return new VertexField(part, values, covered);
    }

    /** Asks each ghost's owner for its values. */
    private static void fillGhosts(Part part, double[] corners, Communicator comm) {
        int[][] ghosts = new int[comm.size()][];
        long[][] questions = new long[comm.size()][];
        for (int rank = 0; rank < ghosts.length; rank++) {
            int owner = rank;
            ghosts[rank] = IntStream.range(part.ownedCellCount(), part.cellCount())
                    .filter(cell -> part.cellOwners()[cell] == owner)
                    .toArray();
            questions[rank] = Arrays.stream(ghosts[rank])
                    .mapToLong(cell -> part.cellIds()[cell])
                    .toArray();
        }
        Map<Long, Integer> owned = new HashMap<>();
        IntStream.range(0, part.ownedCellCount()).forEach(cell -> owned.put(part.cellIds()[cell], cell));
        long[][] answers = comm.allToAll(Arrays.stream(comm.allToAll(questions))
                .map(ids -> Arrays.stream(ids)
                        .mapToInt(id -> Objects.requireNonNull(owned.get(id)) * MOST_VERTICES)
                        .flatMap(first -> IntStream.range(first, first + MOST_VERTICES))
                        .mapToLong(at -> Double.doubleToRawLongBits(corners[at]))
                        .toArray())
                .toArray(long[][]::new));
        for (int rank = 0; rank < ghosts.length; rank++) {
            for (int i = 0; i < answers[rank].length; i++) {
                corners[ghosts[rank][i / MOST_VERTICES] * MOST_VERTICES + i % MOST_VERTICES] =
                        Double.longBitsToDouble(answers[rank][i]);
            }
        }
    }
}
