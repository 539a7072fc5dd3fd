package org.costate.shape;

import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.costate.data.GivenData;
import org.costate.form.Lookup;
import org.costate.form.Measure;
import org.costate.form.Scalar;
import org.costate.input.InputException;
import org.costate.mesh.Facet;
import org.costate.model.Model;
import org.costate.part.Part;
import org.costate.space.Space;

/**
 * Whether a moved mesh lies within its given data wherever it reads them. A trial step may leave them, so reading them does
 * not tell.
 */
final class DataCoverage {
    private final Space space;
    private final Part moved;
    private final Map<GivenData, BitSet> nodes = new LinkedHashMap<>();

    private DataCoverage(Space space, Part moved) {
        this.space = space;
        this.moved = moved;
    }

    /** Collective: the error about one point that has no value, the same on every rank. */
    static Optional<InputException> check(Space space, Part moved) {
        Model model = space.model().unmoved();
        DataCoverage coverage = new DataCoverage(space, moved);
        model.integrals()
                .forEach(written -> coverage.add(
                        List.of(written.integral().integrand()),
                        written.integral().measure()));
        for (Model.Dirichlet table : model.dirichlet()) {
            if (table.at().isEmpty() && table.on().stream().allMatch(moved.boundaries()::has)) {
                coverage.add(table.value(), Measure.of(Measure.Kind.BOUNDARY, table.on()));
            }
        }
        model.states().forEach(state -> coverage.add(state.start(), Measure.of(Measure.Kind.CELLS, List.of())));
        return coverage.firstMiss();
    }

    /** A point stays where it is, and interior facets have the nodes of all cells. */
    private void add(List<Scalar> scalars, Measure measure) {
        boolean boundary = measure.is(Measure.Kind.BOUNDARY);
        for (Lookup lookup : Lookup.in(scalars)) {
            BitSet read = nodes.computeIfAbsent(lookup.data(), data -> new BitSet());
            if (measure.is(Measure.Kind.POINT)) {
                lookup.data().miss(coordinates(measure)).ifPresent(reason -> {
                    throw new InputException(lookup.data().header().place(), reason);
                });
                continue;
            }
            Measure members =
                    measure.is(Measure.Kind.INTERIOR_FACETS) ? Measure.of(Measure.Kind.CELLS, List.of()) : measure;
            FacetNodes facets = new FacetNodes(space.part(), 1);
            for (int member : space.mesh().members(members)) {
                int cell = boundary ? Facet.cell(member) : member;
                if (cell < moved.ownedCellCount()) {
                    (boundary
                                    ? Arrays.stream(facets.nodes(member))
                                    : IntStream.range(0, moved.type(cell).vertexCount())
                                            .map(k -> moved.node(cell, k)))
                            .forEach(read::set);
                }
            }
        }
    }

    private Optional<InputException> firstMiss() {
        for (Map.Entry<GivenData, BitSet> entry : nodes.entrySet()) {
            GivenData data = entry.getKey();
            double[] own = entry.getValue().stream()
                    .mapToObj(this::position)
                    .filter(position -> data.miss(position).isPresent())
                    .min(Arrays::compare)
                    .orElse(new double[0]);
            Optional<InputException> error = Arrays.stream(space.comm().allGather(own))
                    .filter(position -> position.length > 0)
                    .min(Arrays::compare)
                    .flatMap(data::miss)
                    .map(reason -> new InputException(data.header().place(), reason));
            if (error.isPresent()) {
                return error;
            }
        }
        return Optional.empty();
    }

    private double[] position(int node) {
        return IntStream.range(0, moved.dimension())
                .mapToDouble(axis -> moved.coordinate(node, axis))
                .toArray();
    }

    private static double[] coordinates(Measure point) {
        return point.coordinates().stream().mapToDouble(Double::doubleValue).toArray();
    }
}
