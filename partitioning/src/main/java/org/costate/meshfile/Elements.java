package org.costate.meshfile;

import java.util.Arrays;

/** The elements of one dimension, as the file lists them. */
public final class Elements {
    private ElementKind[] types = new ElementKind[16];
    private long[] tags = new long[16];
    private long[] marks = new long[16];
    private int[] labels = new int[16];
    private int[] starts = new int[16];
    private int[] nodes = new int[64];
    private int count;
    private int used;

    void add(ElementKind type, long tag, long mark, int label, int[] elementNodes) {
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

    public int count() {
        return count;
    }

    public ElementKind type(int element) {
        return types[element];
    }

    public long tag(int element) {
        return tags[element];
    }

    public long mark(int element) {
        return marks[element];
    }

    public int label(int element) {
        return labels[element];
    }

    public int node(int element, int k) {
        return nodes[starts[element] + k];
    }

    /** Copies an element's vertices, and returns their number. */
    int vertices(int element, int[] into) {
        int vertexCount = types[element].shape().vertexCount();
        System.arraycopy(nodes, starts[element], into, 0, vertexCount);
        return vertexCount;
    }
}
