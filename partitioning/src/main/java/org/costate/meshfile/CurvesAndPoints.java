package org.costate.meshfile;

import java.util.BitSet;
import java.util.function.Consumer;
import org.costate.mesh.Cells;
import org.costate.mesh.Groups;
import org.costate.mesh.Incidence;

/**
 * Finds the elements of marked curves and points among the edges and vertices of the cells. One that is not among
 * them, like the centre of a circle, is left out with a note: it harms no case that does not use its group.
 */
record CurvesAndPoints(Listing listing, Grouping groups, Cells cells, Consumer<String> notes) {
    /** The groups of lines, for dimension 1, or of points, for 0. */
    Groups collect(int dimension) {
        Elements elements = listing.elements(dimension);
        if (elements.count() == 0) {
            return Groups.NONE;
        }
        Incidence incidence = Incidence.of(cells);
        BitSet strays = new BitSet();
        Groups found = groups.collect(dimension, elements, element -> {
            int from = elements.node(element, 0);
            int to = elements.node(element, dimension);
            int member = dimension == 1 && from == to
                    ? -1
                    : incidence.cellNodes(cells, from, to).findFirst().orElse(-1);
            strays.set(element, member < 0);
            return member;
        });
        if (!strays.isEmpty()) {
            int others = strays.cardinality() - 1;
            notes.accept(listing.describe(elements, strays.nextSetBit(0)) + ", is no "
                    + (dimension == 1 ? "edge" : "vertex") + " of any cell, so its "
                    + groups.advice().group() + " lacks it"
                    + (others == 0 ? "" : ". The same holds for " + others + " more")
                    + ". To use it, embed it in the domain");
        }
        return found;
    }
}
