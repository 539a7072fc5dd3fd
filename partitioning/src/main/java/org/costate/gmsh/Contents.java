package org.costate.gmsh;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.LongSupplier;
import org.costate.input.InputException;
import org.costate.mesh.CellType;
import org.costate.mesh.Limits;
import org.costate.mesh.LongIndex;

/** The nodes and elements of a file of any version, gathered as its sections are read. */
final class Contents {
    /** Of the heap while a mesh is read and split, as measured on tetrahedra. */
    private static final int BYTES_PER_NODE = 60;

    private static final int BYTES_PER_ELEMENT = 250;

    private final Tokens tokens;
    private final LongIndex nodeTags = new LongIndex();
    private final List<Elements> elements = List.of(new Elements(), new Elements(), new Elements(), new Elements());
    private final int[] elementNodes = new int[CellType.MOST_NODES];
    private double[] coordinates = new double[48];

    Contents(Tokens tokens) {
        this.tokens = tokens;
    }

    /** Checks the count of nodes that a section claims, with those of earlier sections. */
    int expectNodes(long claimed, Numbers numbers) {
        return expect(
                numbers.count(claimed, Limits.MOST_CELLS - nodeCount(), "nodes"), nodeCount(), BYTES_PER_NODE, "nodes");
    }

    int expectElements(long claimed, Numbers numbers) {
        int held = elements.stream().mapToInt(Elements::count).sum();
        return expect(
                numbers.count(claimed, Limits.MOST_CELLS - held, "elements"), held, BYTES_PER_ELEMENT, "elements");
    }

    private int expect(int claimed, long held, int bytesEach, String what) {
        Limits.checkHeap(
                (held + claimed) * bytesEach,
                tokens.place(),
                "the " + (held + claimed) + " " + what + " that the file claims",
                "raise the driver's memory, or use a coarser file and mesh.refine");
        return claimed;
    }

    /** Makes a node known, and returns its number. A partitioned file may list a node again, at the same place. */
    int declareNode(long tag) {
        int count = nodeTags.size();
        int node = nodeTags.add(tag);
        if (3 * node == coordinates.length) {
            coordinates = Arrays.copyOf(coordinates, 2 * coordinates.length);
        }
        if (node == count) {
            Arrays.fill(coordinates, 3 * node, 3 * node + 3, Double.NaN);
        }
        return node;
    }

    void readCoordinates(int node, Numbers numbers) {
        for (int at = 3 * node; at < 3 * node + 3; at++) {
            double value = numbers.real();
            if (!Double.isFinite(value)) {
                throw tokens.error("node " + nodeTags.keys()[node] + " has the coordinate " + value);
            }
            if (!Double.isNaN(coordinates[at]) && coordinates[at] != value) {
                throw tokens.error("node " + nodeTags.keys()[node] + " is listed twice, at different places");
            }
            coordinates[at] = value;
        }
    }

    /** Reads the nodes of an element, whose tags come from {@code nextNode}. */
    void readElement(ElementType type, long tag, int label, LongSupplier nextNode) {
        long mark = tokens.mark();
        for (int k = 0; k < type.nodeCount(); k++) {
            long nodeTag = nextNode.getAsLong();
            int node = nodeTags.find(nodeTag);
            if (node < 0) {
                throw tokens.errorUnlessCutOff(
                        "element " + tag + " has node " + nodeTag + ", which $Nodes does not list");
            }
            elementNodes[type.position(k)] = node;
        }
        elements(type.shape().dimension()).add(type, tag, mark, label, elementNodes);
    }

    int nodeCount() {
        return nodeTags.size();
    }

    double coordinate(int node, int axis) {
        return coordinates[3 * node + axis];
    }

    Elements elements(int dimension) {
        return elements.get(dimension);
    }

    /** For example {@code a.msh:57: element 12, a triangle at (0, 1, 0), is flat}. */
    InputException error(Elements list, int element, String predicate) {
        return tokens.error(list.mark(element), describe(list, element) + ", " + predicate);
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
