package org.costate.partition;

import java.util.Arrays;

/** Vertices by descending gain. Of equal gains the newest comes first, so that a run of moves stays in one place. */
final class MoveQueue {
    private final int[] positions;
    private final int[] heap;
    private final long[] keys;
    private int size;
    private int clock;

    MoveQueue(int vertices) {
        positions = new int[vertices];
        heap = new int[vertices];
        keys = new long[vertices];
        Arrays.fill(positions, -1);
    }

    boolean isEmpty() {
        return size == 0;
    }

    /** Adds a vertex, or changes its gain. */
    void put(int vertex, int gain) {
        settle(positions[vertex] < 0 ? size++ : positions[vertex], vertex, ((long) gain << 32) + clock++);
    }

    int topGain() {
        return (int) (keys[0] >> 32);
    }

    int pop() {
        int top = heap[0];
        if (--size > 0) {
            settle(0, heap[size], keys[size]);
        }
        positions[top] = -1;
        return top;
    }

    void clear() {
        while (size > 0) {
            positions[heap[--size]] = -1;
        }
        clock = 0;
    }

    private void settle(int hole, int vertex, long key) {
        int at = hole;
        while (at > 0 && keys[(at - 1) / 2] < key) {
            at = fill(at, (at - 1) / 2);
        }
        for (int child = 2 * at + 1; child < size; child = 2 * at + 1) {
            child += child + 1 < size && keys[child + 1] > keys[child] ? 1 : 0;
            if (keys[child] <= key) {
                break;
            }
            at = fill(at, child);
        }
        heap[at] = vertex;
        keys[at] = key;
        positions[vertex] = at;
    }

    private int fill(int hole, int from) {
        heap[hole] = heap[from];
        keys[hole] = keys[from];
        positions[heap[hole]] = hole;
        return from;
    }
}
