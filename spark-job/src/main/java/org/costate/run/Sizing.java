package org.costate.run;

import java.util.List;
import java.util.stream.IntStream;
import org.costate.element.FiniteElement;
import org.costate.form.Source;
import org.costate.mesh.CellType;
import org.costate.model.CaseDefinition;
import org.costate.part.MeshSource;

/**
 * How large a case is, as far as the driver can tell without numbering its unknowns.
 *
 * @param entries those of the Jacobian that couple each state with itself; none if the scheme may be explicit
 */
public record Sizing(long states, long entries, long inputCells) {
    /** The mean number of nodes that share a cell with a node of a simplicial mesh, by degree and dimension. */
    private static final double[][] NEIGHBOURS = {{3, 7, 15}, {4, 11.5, 28}};
    /** With fewer, a partition waits for its neighbours longer than it works. */
    private static final long LEAST_STATES_PER_PARTITION = 5000;

    /** Counts the nodes as a large mesh has them for each cell. */
    public static Sizing of(CaseDefinition definition, MeshSource mesh) {
        int dimension = mesh.dimension();
        boolean simplices = mesh.cellTypes().stream().anyMatch(CellType::isSimplex);
        int cellsPerVertex = simplices ? IntStream.rangeClosed(1, dimension).reduce(1, (a, b) -> a * b) : 1;
        double vertices = Math.scalb(
                        (double) mesh.cellCount(), dimension * definition.mesh().refine())
                / cellsPerVertex;
        double states = 0;
        double entries = 0;
        for (CaseDefinition.State state : definition.states()) {
            int width = state.vector() ? dimension : 1;
            FiniteElement element = state.element();
            int degree = Math.max(1, element.meshDegree());
            int functions =
                    mesh.cellTypes().stream().mapToInt(element::count).min().orElse(1);
            double nodes = element.isContinuous()
                    ? vertices * Math.pow(degree, dimension)
                    : vertices * cellsPerVertex * functions;
            double unknowns = nodes * width * share(state, mesh);
            double neighbours = !element.isContinuous()
                    ? functions
                    : simplices ? NEIGHBOURS[degree - 1][dimension - 1] : Math.pow(degree + 2, dimension);
            states += unknowns;
            entries += unknowns * neighbours * width;
        }
        return new Sizing((long) states, definition.time() == null ? (long) entries : 0, mesh.cellCount());
    }

    /** The part of the cells in which a state lives. A boundary counts as none. */
    private static double share(CaseDefinition.State state, MeshSource mesh) {
        List<String> regions = state.on().stream()
                .map(Source::text)
                .filter(mesh.regions()::has)
                .toList();
        return state.on().isEmpty() ? 1 : (double) mesh.regions().members(regions).length / mesh.cellCount();
    }

    /** Less heap than any run needs, so that none is refused that could have run. An entry is a double and its factor a float. */
    public long leastBytes() {
        return 400 * states + 12 * entries;
    }

    /** Enough heap for a typical solve, with room for the collector. */
    public long ampleBytes() {
        return 5 * leastBytes();
    }

    /** The time of a solve on some partitions, as the states that one partition would solve in it. */
    double time(int partitions) {
        return (double) states / partitions + (partitions > 1 ? LEAST_STATES_PER_PARTITION / 2.0 : 0);
    }

    /** The number of partitions to use when none is asked for. */
    public int partitions(int slots) {
        long useful = Math.min(states / LEAST_STATES_PER_PARTITION, inputCells);
        return (int) Math.max(1, Math.min(slots, useful));
    }
}
