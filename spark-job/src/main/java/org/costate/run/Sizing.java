package org.costate.run;

import java.util.stream.IntStream;
import org.costate.mesh.CellType;
import org.costate.model.Case;
import org.costate.part.MeshSource;

/** How large a case is, as far as the driver can tell without numbering its unknowns. */
public record Sizing(long states, long inputCells) {
    /** With fewer, a partition waits for its neighbours longer than it works. */
    private static final long LEAST_STATES_PER_PARTITION = 5000;

    /** Counts the nodes as a large mesh has them for each cell. */
    public static Sizing of(Case definition, MeshSource mesh) {
        int dimension = mesh.dimension();
        boolean simplices = mesh.cellTypes().stream().anyMatch(CellType::isSimplex);
        int cellsPerVertex = simplices ? IntStream.rangeClosed(1, dimension).reduce(1, (a, b) -> a * b) : 1;
        double vertices = Math.scalb(
                        (double) mesh.cellCount(), dimension * definition.mesh().refine())
                / cellsPerVertex;
        double states = definition.states().stream()
                .mapToDouble(state -> vertices * Math.pow(state.degree(), dimension) * (state.vector() ? dimension : 1))
                .sum();
        return new Sizing((long) states, mesh.cellCount());
    }

    /** The number of partitions to use when none is asked for. */
    public int partitions(int slots) {
        long useful = Math.min(states / LEAST_STATES_PER_PARTITION, inputCells);
        return (int) Math.max(1, Math.min(slots, useful));
    }
}
