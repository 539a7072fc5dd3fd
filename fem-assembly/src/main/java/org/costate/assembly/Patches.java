package org.costate.assembly;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.costate.element.CellMap;
import org.costate.element.Rule;
import org.costate.form.Field;
import org.costate.form.Measure;
import org.costate.form.Slot;
import org.costate.form.Source;
import org.costate.mesh.BitSets;
import org.costate.mesh.Facet;
import org.costate.part.Part;
import org.costate.space.FacetPairs;
import org.costate.space.Space;
import org.jspecify.annotations.Nullable;

/** Sorts the owned cells or facets of a measure into patches. */
final class Patches {
    private record Members(IntegrationPatch.Shape shape, IntStream.Builder cells, IntStream.Builder opposite) {}

    private final Space space;
    private final Part part;
    private final Measure measure;
    private final CellMap map;

    /** The fields that may have to be read from beyond a facet. Under ds, a control is zero where it does not live. */
    private final List<Field> confined;

    private final Map<IntegrationPatch.Shape, Members> members = new LinkedHashMap<>();

    /** Those of the cell before, which most cells join. */
    private @Nullable Members last;

    private Patches(Space space, Measure measure) {
        this.space = space;
        this.measure = measure;
        part = space.part();
        map = new CellMap(part.cells(), space.geometryDegree());
        confined = space.fields().stream()
                .filter(field -> !space.support(field).isEverywhere())
                .filter(field -> measure.is(Measure.Kind.INTERIOR_FACETS) || field.kind() == Slot.Kind.STATE)
                .toList();
    }

    /** Collective, for a measure that is no point. */
    static List<IntegrationPatch> of(Space space, Measure measure, Source text) {
        Patches patches = new Patches(space, measure);
        int[] all = measure.is(Measure.Kind.INTERIOR_FACETS)
                ? patches.interiorFacets(text)
                : space.mesh().members(measure);
        for (int member : all) {
            int cell = measure.onFacets() ? Facet.cell(member) : member;
            if (cell < patches.part.ownedCellCount()) {
                patches.add(cell, measure.onFacets() ? Facet.side(member) : Rule.INTERIOR);
            }
        }
        return patches.members.entrySet().stream()
                .map(entry -> new IntegrationPatch(
                        entry.getKey(),
                        entry.getValue().cells.build().toArray(),
                        entry.getValue().opposite.build().toArray()))
                .sorted(Comparator.comparing(
                                (IntegrationPatch patch) -> patch.shape().type())
                        .thenComparingInt(patch -> patch.shape().side())
                        .thenComparing(patch -> patch.shape().affine()))
                .toList();
    }

    private void add(int cell, int side) {
        int opposite = side != Rule.INTERIOR && space.mesh().isTwoSided()
                ? space.mesh().facetPairs().opposite(Facet.of(cell, side))
                : -1;
        IntegrationPatch.FarSide far = opposite < 0 ? null : farSide(Facet.of(cell, side), opposite);
        boolean affine = map.isAffine(cell) && (far == null || map.isAffine(Facet.cell(opposite)));
        Members found = last;
        if (found == null || far != null || !found.shape.isPlain(part.type(cell), side, affine)) {
            found = members.computeIfAbsent(
                    new IntegrationPatch.Shape(part.type(cell), side, affine, far, List.of(), measure.nodes()),
                    key -> new Members(key, IntStream.builder(), IntStream.builder()));
            last = found;
        }
        found.cells.add(cell);
        if (far != null) {
            found.opposite.add(Facet.cell(opposite));
        }
    }

    /** Null if nothing is read from there. */
    private IntegrationPatch.@Nullable FarSide farSide(int facet, int opposite) {
        Set<Field> beyond = confined.stream()
                .filter(field -> !covers(field, facet) && covers(field, opposite))
                .collect(Collectors.toSet());
        boolean symmetric = measure.is(Measure.Kind.INTERIOR_FACETS);
        if (beyond.isEmpty() && !symmetric) {
            return null;
        }
        List<Integer> vertices =
                Arrays.stream(space.mesh().facetPairs().matching(facet)).boxed().toList();
        return new IntegrationPatch.FarSide(
                part.type(Facet.cell(opposite)), Facet.side(opposite), vertices, beyond, symmetric);
    }

    private boolean covers(Field field, int facet) {
        return space.support(field).covers(Facet.cell(facet), Facet.side(facet));
    }

    /**
     * Collective. A boundary gives its own facets, with their own normals, and regions give those between two of their
     * cells. A facet is listed once, and only as a side of an owned cell.
     */
    private int[] interiorFacets(Source text) {
        FacetPairs pairs = space.mesh().facetPairs();
        Map<Boolean, List<String>> groups =
                measure.groups().stream().collect(Collectors.partitioningBy(part.boundaries()::has));
        BitSet named = BitSets.of(part.boundaries().members(groups.getOrDefault(true, List.of())));
        List<String> regions = groups.getOrDefault(false, List.of());
        BitSet cells = regions.isEmpty() && !measure.groups().isEmpty()
                ? new BitSet()
                : BitSets.of(space.mesh().members(Measure.of(Measure.Kind.CELLS, regions)));
        int[] facets = IntStream.range(0, part.ownedCellCount())
                .flatMap(
                        cell -> IntStream.range(0, part.type(cell).facetCount()).map(side -> Facet.of(cell, side)))
                .filter(facet -> pairs.opposite(facet) >= 0)
                .filter(facet -> {
                    int opposite = pairs.opposite(facet);
                    boolean within = cells.get(Facet.cell(facet)) && cells.get(Facet.cell(opposite));
                    return named.get(facet) == named.get(opposite)
                            ? (within || named.get(facet)) && pairs.isFirst(facet)
                            : named.get(facet);
                })
                .toArray();
        if (regions.isEmpty() && !measure.groups().isEmpty() && !space.comm().any(facets.length > 0)) {
            throw text.error(
                    measure.described() + " has no facet with a cell on each side. An outer boundary takes ds");
        }
        return facets;
    }
}
