package org.costate.gmsh;

import java.util.Arrays;

/** The elements of one dimension, as the file lists them. */
final class Elements {
    private ElementType[] types = new ElementType[16];
    private long[] tags = new long[16];
    private long[] marks = new long[16];
    private int[] labels = new int[16];
    private int[] starts = new int[16];
    private int[] nodes = new int[64];
    private int count;
    private int used;

    /**
     * Adds an element whose nodes are in the order of its cell type.
     *
     * @param mark its {@link Tokens#mark}
     * @param label its physical group in version 2, or its entity in version 4
     */
    void add(ElementType type, long tag, long mark, int label, int[] elementNodes) {
        if (count == types.length) {
            int room = count + count / 2;
            types = Arrays.copyOf(types, room);
            tags = Arrays.copyOf(tags, room);
            marks = Arrays.copyOf(marks, room);
            labels = Arrays.copyOf(labels, room);
            starts = Arrays.copyOf(starts, room);
        }
        if (used + type.nodeCount() > nodes.length) {
            nodes = Arrays.copyOf(nodes, (int) Math.min(Integer.MAX_VALUE - 8, nodes.length * 3L / 2));
        }
        types[count] = type;
        tags[count] = tag;
        marks[count] = mark;
        labels[count] = label;
        starts[count++] = used;
        System.arraycopy(elementNodes, 0, nodes, used, type.nodeCount());
        used += type.nodeCount();
    }

    int count() {
        return count;
    }

    ElementType type(int element) {
        return types[element];
    }

    long tag(int element) {
        return tags[element];
    }

    long mark(int element) {
        return marks[element];
    }

    int label(int element) {
        return labels[element];
    }

    int node(int element, int k) {
        return nodes[starts[element] + k];
    }

    /** Copies an element's vertices, and returns their number. */
    int vertices(int element, int[] into) {
        int vertexCount = types[element].shape().vertexCount();
        System.arraycopy(nodes, starts[element], into, 0, vertexCount);
        return vertexCount;
    }
}
