package org.costate.space;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.costate.element.Rule;
import org.costate.form.Measure;
import org.costate.mesh.BitSets;
import org.costate.mesh.Facet;
import org.costate.part.Part;

/** The cells and facets, ghosts included, where a field lives. A control is zero elsewhere. */
public final class Support {

    private final List<Measure> measures;
    private final BitSet cells = new BitSet();
    private final BitSet facets = new BitSet();

    private Support(LocalMesh mesh, List<Measure> measures) {
        this.measures = measures;
        for (Measure measure : measures) {
            BitSets.add(measure.onFacets() ? facets : cells, mesh.members(measure));
        }
    }

    /**
     * The union of some groups, or the whole mesh if there are none.
     *
     * @param preferRegions what a key means that is both a region's and a boundary's
     */
    static Support of(LocalMesh mesh, List<String> groups, boolean preferRegions) {
        Part part = mesh.part();
        List<String> regions = new ArrayList<>();
        List<String> boundaries = new ArrayList<>();
        for (String group : groups) {
            boolean region = part.regions().has(group)
                    && (preferRegions || !part.boundaries().has(group));
            (region ? regions : boundaries).add(group);
        }
        List<Measure> measures = new ArrayList<>();
        if (!boundaries.isEmpty()) {
            measures.add(Measure.of(Measure.Kind.BOUNDARY, boundaries));
        }
        if (!regions.isEmpty() || groups.isEmpty()) {
            measures.add(Measure.of(Measure.Kind.CELLS, regions));
        }
        return new Support(mesh, measures);
    }

    public List<Measure> measures() {
        return measures;
    }

    public boolean isEverywhere() {
        return measures.size() == 1 && measures.get(0).groups().isEmpty();
    }

    /** Whether it has no volume, so that only derivatives along it have a meaning. */
    public boolean isSurface() {
        return measures.size() == 1 && measures.get(0).onFacets();
    }

    /** Whether a field on it has values in a cell or on a side. A point of a surface is looked up through its cell. */
    public boolean covers(int cell, int side) {
        return cells.get(cell) || (side == Rule.INTERIOR ? isSurface() : facets.get(Facet.of(cell, side)));
    }

    /** In ascending order. */
    int[] facets() {
        return facets.stream().toArray();
    }

    /** The nodes that lie in it, as far as the part's cells show. */
    public BitSet nodes(DofMap dofs) {
        BitSet nodes = dofs.nodes(cells);
        Traces traces = new Traces(dofs);
        facets.stream().forEach(facet -> traces.mark(Facet.cell(facet), Facet.side(facet), nodes));
        return nodes;
    }
}
