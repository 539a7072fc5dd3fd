package org.costate.space;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.element.Rule;
import org.costate.form.Measure;
import org.costate.mesh.CellType;
import org.costate.mesh.Facet;
import org.costate.part.Part;

/** The cells and facets, ghosts included, where a field lives or a condition holds. A control is zero elsewhere. */
public final class Support {
    private final Part part;
    private final List<Measure> measures;
    private final BitSet cells = new BitSet();
    private final BitSet facets = new BitSet();

    Support(Part part, List<Measure> measures) {
        this.part = part;
        this.measures = measures;
        for (Measure measure : measures) {
            Arrays.stream(members(part, measure)).forEach((measure.boundary() ? facets : cells)::set);
        }
    }

    /**
     * The union of some groups, or the whole mesh if there are none.
     *
     * @param preferRegions what a key means that is both a region's and a boundary's
     */
    static Support of(Part part, List<String> groups, boolean preferRegions) {
        List<String> regions = new ArrayList<>();
        List<String> boundaries = new ArrayList<>();
        for (String group : groups) {
            boolean region = part.regions().has(group)
                    && (preferRegions || !part.boundaries().has(group));
            (region ? regions : boundaries).add(group);
        }
        List<Measure> measures = new ArrayList<>();
        if (!boundaries.isEmpty()) {
            measures.add(new Measure(true, boundaries));
        }
        if (!regions.isEmpty() || groups.isEmpty()) {
            measures.add(new Measure(false, regions));
        }
        return new Support(part, measures);
    }

    /** The cells or the {@link Facet}s of a measure, in ascending order and with ghosts. */
    public static int[] members(Part part, Measure measure) {
        if (measure.groups().isEmpty()) {
            return measure.boundary()
                    ? part.exterior()
                    : IntStream.range(0, part.cellCount()).toArray();
        }
        return (measure.boundary() ? part.boundaries() : part.regions()).members(measure.groups());
    }

    public List<Measure> measures() {
        return measures;
    }

    public boolean isEverywhere() {
        return measures.equals(List.of(new Measure(false, List.of())));
    }

    /** Whether it has no volume, so that only derivatives along it have a meaning. */
    public boolean isSurface() {
        return measures.size() == 1 && measures.get(0).boundary();
    }

    /** Whether a field on it has values in a cell or on a side. A point of a surface is looked up through its cell. */
    public boolean covers(int cell, int side) {
        return cells.get(cell) || (side == Rule.INTERIOR ? isSurface() : facets.get(Facet.of(cell, side)));
    }

    /** The nodes of a degree that lie in it. */
    BitSet nodes(int degree) {
        BitSet nodes = new BitSet();
        for (int cell = cells.nextSetBit(0); cell >= 0; cell = cells.nextSetBit(cell + 1)) {
            for (int k = 0; k < part.type(cell).nodeCount(degree); k++) {
                nodes.set(part.node(cell, k));
            }
        }
        for (int facet = facets.nextSetBit(0); facet >= 0; facet = facets.nextSetBit(facet + 1)) {
            CellType type = part.type(Facet.cell(facet));
            for (int k = 0; k < type.facetType(Facet.side(facet)).nodeCount(degree); k++) {
                nodes.set(part.node(Facet.cell(facet), type.facetNode(Facet.side(facet), k)));
            }
        }
        return nodes;
    }
}
