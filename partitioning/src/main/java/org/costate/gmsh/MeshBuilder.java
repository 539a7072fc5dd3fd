package org.costate.gmsh;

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
record MeshBuilder(Contents contents, PhysicalGroups groups, Place file) {
    private static final int MOST_VERTICES = CellType.HEXAHEDRON.vertexCount();

    Mesh mesh(Consumer<String> notes) {
        Mesh mesh = build(notes);
        int pieces = mesh.adjacency().pieceCount();
        if (pieces > 1) {
            notes.accept(
                    "the mesh is in " + pieces
                            + " pieces that share no facet, so nothing passes between them. If they should touch, join them in Gmsh with Coherence or BooleanFragments");
        }
        if (groups.hasNames()
                && mesh.regions().all().isEmpty()
                && mesh.boundaries().all().isEmpty()
                && mesh.curves().all().isEmpty()
                && mesh.points().all().isEmpty()) {
            notes.accept(
                    "the file names physical groups, but no cell or facet is in one. Gmsh drops them from version 2.2 with -save_all or Mesh.SaveAll: save without that, or as version 4.1");
        }
        return mesh;
    }

    private Mesh build(Consumer<String> notes) {
        int dimension = dimension();
        Elements elements = contents.elements(dimension);
        int[] cellOfElement = new int[elements.count()];
        int[] elementOfCell = distinctCells(elements, cellOfElement);
        Cells cells = new CellTable(contents, dimension, elementOfCell).cells();
        try {
            Orientation.normalise(cells);
            FacetIndex facets = new FacetIndex(cells);
            Elements lower = contents.elements(dimension - 1);
            CurvesAndPoints marked = new CurvesAndPoints(contents, groups, cells, notes);
            return new Mesh(
                    cells,
                    facets.adjacency(),
                    groups.collect(dimension, elements, element -> cellOfElement[element]),
                    groups.collect(dimension - 1, lower, element -> facet(lower, element, facets)),
                    dimension > 2 ? marked.collect(1) : Groups.NONE,
                    dimension > 1 ? marked.collect(0) : Groups.NONE);
        } catch (BadCellException e) {
            throw contents.error(elements, elementOfCell[e.cell()], String.valueOf(e.getMessage()));
        }
    }

    private int dimension() {
        for (int dimension = 3; dimension > 0; dimension--) {
            if (contents.elements(dimension).count() > 0) {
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
                throw contents.error(elements, element, "is collapsed: it has the same node at two of its corners");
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
            throw contents.error(
                    lower,
                    element,
                    "is in a physical group but is no side of any cell: embed its entity in the domain, put the cells"
                            + " beside it in a physical group too, or drop the group");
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
