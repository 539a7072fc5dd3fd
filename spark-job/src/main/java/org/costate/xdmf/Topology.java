package org.costate.xdmf;

import java.util.List;
import org.costate.files.NamedFiles;
import org.costate.mesh.CellType;
import org.costate.meshfile.ElementKind;
import org.costate.meshfile.Lines;
import org.jspecify.annotations.Nullable;

/** Reads the elements of a grid. Their nodes are in VTK's order. */
final class Topology {
    /** The types by their numbers in a mixed topology. The first three are followed there by a count of nodes. */
    private static final List<Type> TYPES = List.of(
            new Type(1, "polyvertex", 0, 1),
            new Type(2, "polyline", 1, 2),
            new Type(3, "polygon", 2, 0),
            new Type(4, "triangle", 2, 3),
            new Type(5, "quadrilateral", 2, 4),
            new Type(6, "tetrahedron", 3, 4),
            new Type(8, "wedge", 3, 6),
            new Type(9, "hexahedron", 3, 8),
            new Type(34, "edge_3", 1, 3),
            new Type(35, "quad(rilateral)?_9", 2, 9),
            new Type(36, "tri(angle)?_6", 2, 6),
            new Type(37, "quad(rilateral)?_8", 2, 8),
            new Type(38, "tet(rahedron)?_10", 3, 10),
            new Type(40, "wedge_15", 3, 15),
            new Type(41, "wedge_18", 3, 18),
            new Type(48, "hex(ahedron)?_20", 3, 20),
            new Type(50, "hex(ahedron)?_27", 3, 27));

    private static final int LAST_COUNTED = 3;

    private record Type(int code, String names, int dimension, int nodeCount) {}

    private final XmlTree topology;
    private final double[] numbers;
    private final long base;
    private int position;

    private Topology(XmlTree topology, double[] numbers) {
        this.topology = topology;
        this.numbers = numbers;
        this.base = Lines.integer(topology.word("0", "BaseOffset"), topology.place());
    }

    /** Adds the elements to a list, with the nodes of the grid's points. */
    static void read(XmlTree topology, int[] points, NamedFiles files, ElementSink sink) {
        String name = topology.word("", "TopologyType", "Type");
        Type type = TYPES.stream()
                .filter(known -> name.matches(known.names))
                .findFirst()
                .orElse(null);
        if (type == null && !name.equals("mixed")) {
            throw topology.error("the topology " + Lines.shown(topology.attribute("TopologyType", "Type"))
                    + ElementKind.UNSUPPORTED);
        }
        if (!topology.attribute("Order").isEmpty()) {
            throw topology.error("Order is not supported: list the nodes in the standard order");
        }
        new Topology(topology, DataItem.read(topology.child("DataItem"), files)).read(type, points, sink);
    }

    /** Takes the elements in turn. */
    interface ElementSink {
        void add(ElementKind kind, int[] nodes);
    }

    private void read(@Nullable Type uniform, int[] points, ElementSink sink) {
        int[] nodes = new int[CellType.MOST_NODES];
        ElementKind same = uniform == null
                ? null
                : kind(
                        uniform,
                        Lines.integer(
                                topology.word(Integer.toString(uniform.nodeCount), "NodesPerElement"),
                                topology.place()));
        int count = 0;
        for (; position < numbers.length; count++) {
            ElementKind kind = same != null ? same : nextKind();
            for (int k = 0; k < kind.nodeCount(); k++) {
                long point = next() - base;
                if (point < 0 || point >= points.length) {
                    throw topology.error("element " + count + " has point " + (point + base) + ", but the geometry has "
                            + points.length + " points");
                }
                nodes[k] = points[(int) point];
            }
            sink.add(kind, nodes);
        }
        String claimed = topology.attribute("NumberOfElements");
        if (!claimed.isEmpty() && Lines.integer(claimed, topology.place()) != count) {
            throw topology.error("NumberOfElements is " + claimed + ", but the data hold " + count);
        }
    }

    private ElementKind nextKind() {
        long code = next();
        for (Type type : TYPES) {
            if (type.code == code) {
                return kind(type, code <= LAST_COUNTED ? next() : type.nodeCount);
            }
        }
        throw topology.error(
                "element type " + code + (code == 7 || code == 39 ? ", a pyramid," : "") + ElementKind.UNSUPPORTED);
    }

    private ElementKind kind(Type type, long nodeCount) {
        boolean fits = type.nodeCount == 0 ? nodeCount == 3 || nodeCount == 4 : nodeCount == type.nodeCount;
        ElementKind kind = fits ? ElementKind.find(type.dimension, (int) nodeCount) : null;
        if (kind == null) {
            throw topology.error(
                    "element type " + type.code + " with " + nodeCount + " nodes" + ElementKind.UNSUPPORTED);
        }
        return kind;
    }

    private long next() {
        if (position == numbers.length) {
            throw topology.error("the topology's data end in the middle of an element");
        }
        double number = numbers[position++];
        if (number != Math.rint(number)) {
            throw topology.error("a topology holds whole numbers, and this has " + number);
        }
        return (long) number;
    }
}
