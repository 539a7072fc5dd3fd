package org.costate.meshfile;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.costate.input.InputException;
import org.costate.input.Place;
import org.costate.mesh.Limits;
import org.costate.mesh.Mesh;

/** The nodes and elements that a file lists, in any format. Nodes are numbered from 0 as they are added. */
public final class Listing {
    /** Of the heap while a mesh is read and split, as measured on tetrahedra. */
    private static final int BYTES_PER_NODE = 60;

    private static final int BYTES_PER_ELEMENT = 250;

    private final Place file;
    private final Places places;
    private final List<Elements> elements = List.of(new Elements(), new Elements(), new Elements(), new Elements());
    private double[] coordinates = new double[48];
    private int nodeCount;
    private int elementCount;

    public Listing(Place file, Places places) {
        this.file = file;
        this.places = places;
    }

    /** Checks that so many more nodes are within the limits. Nothing is allocated on a claim alone. */
    public int expectNodes(long claimed, Place place) {
        return expect(claimed, nodeCount, BYTES_PER_NODE, "nodes", place);
    }

    public int expectElements(long claimed, Place place) {
        return expect(claimed, elementCount, BYTES_PER_ELEMENT, "elements", place);
    }

    private static int expect(long claimed, long held, int bytesEach, String what, Place place) {
        if (claimed < 0 || claimed > Limits.MOST_CELLS - held) {
            throw new InputException(
                    place,
                    "the file claims " + claimed + " " + what + ", but there can be from 0 to "
                            + (Limits.MOST_CELLS - held));
        }
        Limits.checkHeap(
                (held + claimed) * bytesEach,
                place,
                "the " + (held + claimed) + " " + what + " that the file claims",
                "raise the driver's memory, or use a coarser file and mesh.refine");
        return (int) claimed;
    }

    /** Adds a node that has no place yet, and returns its number. */
    public int addNode() {
        if (3 * nodeCount == coordinates.length) {
            expectNodes(1, file);
            coordinates = Arrays.copyOf(coordinates, 2 * coordinates.length);
        }
        Arrays.fill(coordinates, 3 * nodeCount, 3 * nodeCount + 3, Double.NaN);
        return nodeCount++;
    }

    /**
     * Gives a node one of its three coordinates. A file may give it again, with the same value.
     *
     * @param tag what the file calls the node
     */
    public void place(int node, int axis, double value, long tag, long mark) {
        double former = coordinate(node, axis);
        if (!Double.isFinite(value)) {
            throw places.error(mark, "node " + tag + " has the coordinate " + value);
        }
        if (!Double.isNaN(former) && former != value) {
            throw places.error(mark, "node " + tag + " is listed twice, at different places");
        }
        coordinates[3 * node + axis] = value;
    }

    /**
     * Adds an element, and returns its number among those of its dimension.
     *
     * @param tag what the file calls the element
     * @param label any number that the format's {@link Grouping} needs
     * @param nodes in the order of the {@link CellType}
     */
    public int addElement(ElementKind kind, long tag, long mark, int label, int[] nodes) {
        if (elementCount % (1 << 12) == 0) {
            expectElements(1, file);
        }
        elementCount++;
        Elements list = elements(kind.shape().dimension());
        list.add(kind, tag, mark, label, nodes);
        return list.count() - 1;
    }

    public int nodeCount() {
        return nodeCount;
    }

    /** NaN until the node has been placed. */
    public double coordinate(int node, int axis) {
        return coordinates[3 * node + axis];
    }

    public Elements elements(int dimension) {
        return elements.get(dimension);
    }

    /** Checks the elements, and makes a mesh of them. Every node of an element must have been placed. */
    public Mesh mesh(Grouping groups, Consumer<String> notes) {
        return new MeshBuilder(this, groups, file).mesh(notes);
    }

    /** For example {@code a.msh:57: element 12, a triangle at (0, 1, 0), is flat}. */
    InputException error(Elements list, int element, String predicate) {
        return places.error(list.mark(element), describe(list, element) + ", " + predicate);
    }

    String describe(Elements list, int element) {
        int first = list.node(element, 0);
        return String.format(
                Locale.ROOT,
                "element %d, a %s at (%s, %s, %s)",
                list.tag(element),
                list.type(element).shape().name().toLowerCase(Locale.ROOT),
                (float) coordinate(first, 0),
                (float) coordinate(first, 1),
                (float) coordinate(first, 2));
    }
}
