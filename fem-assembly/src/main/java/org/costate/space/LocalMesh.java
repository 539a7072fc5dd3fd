package org.costate.space;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.comm.Communicator;
import org.costate.form.Field;
import org.costate.form.Measure;
import org.costate.mesh.CellType;
import org.costate.mesh.Facet;
import org.costate.mesh.LongIndex;
import org.costate.model.Model;
import org.costate.part.Part;
import org.jspecify.annotations.Nullable;

/**
 * A part as one model needs it. Fields have values in the cells that it <em>reaches</em>: the owned ones, and the ghosts
 * too if the model looks across facets. Then it also has the cells beyond its periodic sides.
 */
public final class LocalMesh {
    private final Communicator comm;
    private final Part part;
    private final long[] names;
    private final List<PeriodicSides> periodic;
    private final int[] exterior;
    private final @Nullable FacetPairs facetPairs;

    /** Collective. */
    LocalMesh(Model model, Part given, Communicator comm) {
        this.comm = comm;
        long[] own = names(given);
        periodic = model.periodic().stream()
                .map(table -> PeriodicSides.of(table, given, own, comm))
                .toList();
        List<PeriodicSides> seamless =
                periodic.stream().filter(sides -> sides.isSeamless(model)).toList();
        boolean twoSided = looksAcrossFacets(model);
        part = twoSided ? withFamilies(withPeriodicNeighbours(given, seamless), model) : given;
        names = twoSided ? fromOwners(given, own) : own;
        facetPairs = twoSided ? new FacetPairs(part, seamless) : null;
        exterior = without(part.exterior(), seamless);
    }

    public Part part() {
        return part;
    }

    public Communicator comm() {
        return comm;
    }

    public boolean isTwoSided() {
        return facetPairs != null;
    }

    /** The number of cells that it reaches, which are the first of the part. */
    public int reach() {
        return isTwoSided() ? part.cellCount() : part.ownedCellCount();
    }

    /** Only if it {@link #isTwoSided}. */
    public FacetPairs facetPairs() {
        return Objects.requireNonNull(facetPairs);
    }

    /** The cells or the {@link Facet}s of some regions or boundaries, in ascending order and with ghosts. */
    public int[] members(Measure measure) {
        boolean boundary = measure.is(Measure.Kind.BOUNDARY);
        if (measure.groups().isEmpty()) {
            return boundary ? exterior : IntStream.range(0, part.cellCount()).toArray();
        }
        return (boundary ? part.boundaries() : part.regions()).members(measure.groups());
    }

    /** The facets of the whole boundary across which a field is not periodic. */
    public int[] boundaryOf(Field field) {
        return without(
                exterior,
                periodic.stream()
                        .filter(sides -> sides.source().fields().contains(field))
                        .toList());
    }

    /**
     * A number for a node that is the same in every partitioning. A node's id may fill a long, which leaves no room for
     * the field in a key. Its place in its first cell is as unique.
     */
    public long name(DofMap dofs, int node) {
        return dofs.isShared(node) ? names[node] : dofs.ownName(node);
    }

    List<PeriodicSides> periodic() {
        return periodic;
    }

    /** A discontinuous state is connected across facets, and one on a region may meet a term from outside it. */
    private static boolean looksAcrossFacets(Model model) {
        return model.integrals().stream().anyMatch(w -> w.integral().measure().is(Measure.Kind.INTERIOR_FACETS))
                || model.states().stream()
                        .anyMatch(state -> !state.on().isEmpty()
                                || !state.field().element().isContinuous());
    }

    private Part withPeriodicNeighbours(Part given, List<PeriodicSides> seamless) {
        Map<Long, Integer> wanted = new HashMap<>();
        seamless.stream()
                .flatMap(sides -> sides.pairs().stream())
                .filter(pair -> pair.from().owner() == comm.rank() || pair.to().owner() == comm.rank())
                .flatMap(pair -> Stream.of(pair.from(), pair.to()))
                .forEach(side -> wanted.put(side.cell(), side.owner()));
        return GhostCells.added(given, comm, wanted);
    }

    /** A coarsened control has its unknowns in a ghost's siblings too. */
    private Part withFamilies(Part given, Model model) {
        int levels =
                model.controls().stream().mapToInt(Model.Control::coarsen).max().orElse(0);
        long size = 1L << (given.dimension() * Math.min(levels, given.level()));
        Map<Long, Integer> wanted = new HashMap<>();
        for (int cell = given.ownedCellCount(); cell < given.cellCount() && size > 1; cell++) {
            long first = given.cellIds()[cell] / size * size;
            for (long id = wanted.containsKey(first) ? first + size : first; id < first + size; id++) {
                wanted.put(id, given.cellOwners()[cell]);
            }
        }
        return GhostCells.added(given, comm, wanted);
    }

    /** Right for the nodes of owned cells, all of whose cells are in the part. */
    private static long[] names(Part part) {
        long[] names = new long[part.nodeCount()];
        Arrays.fill(names, Long.MAX_VALUE);
        for (int cell = 0; cell < part.cellCount(); cell++) {
            for (int k = part.type(cell).nodeCount(part.cells().degree()) - 1; k >= 0; k--) {
                int node = part.node(cell, k);
                names[node] = Math.min(names[node], part.cellIds()[cell] * CellType.MOST_NODES + k);
            }
        }
        return names;
    }

    private long[] fromOwners(Part given, long[] own) {
        int[] foreign = IntStream.range(0, part.nodeCount())
                .filter(node -> part.nodeOwners()[node] != comm.rank())
                .toArray();
        LongIndex index = Inquiry.index(given.nodeIds());
        long[][] answers = Inquiry.ask(
                comm,
                Arrays.stream(foreign).mapToLong(node -> part.nodeIds()[node]).toArray(),
                Arrays.stream(foreign).map(node -> part.nodeOwners()[node]).toArray(),
                id -> new long[] {own[index.find(id)]});
        long[] all = Arrays.copyOf(own, part.nodeCount());
        for (int i = 0; i < foreign.length; i++) {
            all[foreign[i]] = answers[i][0];
        }
        return all;
    }

    private int[] without(int[] facets, List<PeriodicSides> sides) {
        List<String> groups = sides.stream()
                .flatMap(pair -> Stream.concat(pair.source().from().stream(), pair.source().to().stream()))
                .toList();
        int[] excluded = part.boundaries().members(groups);
        return Arrays.stream(facets)
                .filter(facet -> Arrays.binarySearch(excluded, facet) < 0)
                .toArray();
    }
}
