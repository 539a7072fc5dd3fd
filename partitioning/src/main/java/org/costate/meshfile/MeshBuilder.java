package org.costate.meshfile;

import java.util.Arrays;
import java.util.function.Consumer;
import org.costate.input.InputException;
import org.costate.input.Place;
import org.costate.mesh.BadCellException;
import org.costate.mesh.CellType;
import org.costate.mesh.Cells;
import org.costate.mesh.FacetIndex;
import org.costate.mesh.Groups;
import org.costate.mesh.Mesh;
import org.costate.mesh.Orientation;
import org.costate.mesh.VertexSets;

/**
 * Makes a mesh of a file's elements: those of the highest dimension are the cells, those one below mark boundaries, and
 * the rest mark curves and points.
 */
record MeshBuilder(Listing listing, Grouping groups, Place file) {
    private static final int MOST_VERTICES = CellType.HEXAHEDRON.vertexCount();

    Mesh mesh(Consumer<String> notes) {
        Mesh mesh = build(notes);
        int pieces = mesh.adjacency().pieceCount();
        if (pieces > 1) {
            notes.accept("the mesh is in " + pieces
                    + " pieces that share no facet, so nothing passes between them. If they should touch, "
                    + groups.advice().join());
        }
        return mesh;
    }

    private Mesh build(Consumer<String> notes) {
        int dimension = dimension();
        Elements elements = listing.elements(dimension);
        int[] cellOfElement = new int[elements.count()];
        int[] elementOfCell = distinctCells(elements, cellOfElement);
        Cells cells = new CellTable(listing, dimension, elementOfCell, groups.advice()).cells();
        try {
            Orientation.normalise(cells);
            FacetIndex facets = new FacetIndex(cells);
            Elements lower = listing.elements(dimension - 1);
            CurvesAndPoints marked = new CurvesAndPoints(listing, groups, cells, notes);
            return new Mesh(
                    cells,
                    facets.adjacency(),
                    groups.collect(dimension, elements, element -> cellOfElement[element]),
                    groups.collect(dimension - 1, lower, element -> facet(lower, element, facets)),
                    dimension > 2 ? marked.collect(1) : Groups.NONE,
                    dimension > 1 ? marked.collect(0) : Groups.NONE);
        } catch (BadCellException e) {
            throw listing.error(elements, elementOfCell[e.cell()], String.valueOf(e.getMessage()));
        }
    }

    private int dimension() {
        for (int dimension = 3; dimension > 0; dimension--) {
            if (listing.elements(dimension).count() > 0) {
                return dimension;
            }
        }
        throw new InputException(file, "the file has no cells: it is truncated, or was saved before meshing");
    }

    /** The first element of each cell. A cell is listed again for each further group, or as a partition's ghost. */
    private int[] distinctCells(Elements elements, int[] cellOfElement) {
        VertexSets sets = new VertexSets(1 << elements.type(0).shape().dimension());
        int[] firsts = new int[elements.count()];
        int[] vertices = new int[MOST_VERTICES];
        for (int element = 0; element < elements.count(); element++) {
            int count = elements.vertices(element, vertices);
            if (hasRepeat(vertices, count)) {
                throw listing.error(elements, element, "is collapsed: it has the same node at two of its corners");
            }
            int known = sets.size();
            cellOfElement[element] = sets.add(vertices, count);
            if (cellOfElement[element] == known) {
                firsts[known] = element;
            }
        }
        return Arrays.copyOf(firsts, sets.size());
    }

    private int facet(Elements lower, int element, FacetIndex facets) {
        int[] vertices = new int[MOST_VERTICES];
        boolean reversed = groups.isReversed(lower.type(element).shape().dimension(), lower.label(element));
        int facet = facets.choose(vertices, lower.vertices(element, vertices), reversed);
        if (facet < 0) {
            throw listing.error(
                    lower,
                    element,
                    "is in a " + groups.advice().group() + " but is no side of any cell: "
                            + groups.advice().embed());
        }
        return facet;
    }

    private static boolean hasRepeat(int[] vertices, int count) {
        for (int i = 1; i < count; i++) {
            for (int j = 0; j < i; j++) {
                if (vertices[i] == vertices[j]) {
                    return true;
                }
            }
        }
        return false;
    }
}
