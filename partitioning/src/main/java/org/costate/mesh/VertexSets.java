package org.costate.mesh;

import java.util.Arrays;

/** Numbers distinct sets of vertices 0, 1, 2, ... as they come, which identifies a cell or a facet however it is listed. */
public final class VertexSets {
    private final int width;
    /** Each set in ascending order, padded with -1; the place after the last holds the set being looked up. */
    private int[] sets;
    /** One more than a set's number, or 0 for a free slot. */
    private int[] slots = new int[32];

    private int size;

    /** For sets of at most {@code width} vertices. */
    public VertexSets(int width) {
        this.width = width;
        this.sets = new int[16 * width];
    }

    public int size() {
        return size;
    }

    /** The number of the set of the first {@code count} vertices, or -1. */
    public int find(int[] vertices, int count) {
        stage(vertices, count);
        return slots[slot(size)] - 1;
    }

    /** The number of the set of the first {@code count} vertices, which is the former {@link #size} if it is new. */
    public int add(int[] vertices, int count) {
        stage(vertices, count);
        int slot = slot(size);
        if (slots[slot] != 0) {
            return slots[slot] - 1;
        }
        slots[slot] = ++size;
        if (2 * size == slots.length) {
            sets = Arrays.copyOf(sets, 2 * size * width);
            slots = new int[4 * size];
            for (int set = 0; set < size; set++) {
                slots[slot(set)] = set + 1;
            }
        }
        return size - 1;
    }

    private void stage(int[] vertices, int count) {
        int first = size * width;
        for (int k = 0; k < width; k++) {
            int vertex = k < count ? vertices[k] : -1;
            int at = first + k;
            for (; at > first && sets[at - 1] > vertex; at--) {
                sets[at] = sets[at - 1];
            }
            sets[at] = vertex;
        }
    }

    private int slot(int set) {
        long key = 0;
        for (int k = 0; k < width; k++) {
            key = key * 0x2545F491L + sets[set * width + k];
        }
        int mask = slots.length - 1;
        int slot = LongIndex.hash(key) & mask;
        while (slots[slot] != 0 && !equal(slots[slot] - 1, set)) {
            slot = (slot + 1) & mask;
        }
        return slot;
    }

    private boolean equal(int a, int b) {
        for (int k = 0; k < width; k++) {
            if (sets[a * width + k] != sets[b * width + k]) {
                return false;
            }
        }
        return true;
    }
}
