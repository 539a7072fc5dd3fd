package org.costate.linalg.sparse;

import java.util.Arrays;
import org.costate.comm.Communicator;
import org.costate.mesh.LongIndex;

/** Collects the points of a {@link Layout}, owned ones first, as they turn up here or in messages. */
public final class LayoutBuilder {
    private final Communicator comm;
    private final int width;
    private final LongIndex index;
    private int[] owners = new int[16];
    private boolean[] wide = new boolean[16];

    public LayoutBuilder(Communicator comm, int width) {
        this(comm, width, 0);
    }

    /** With room for about so many points. */
    public LayoutBuilder(Communicator comm, int width, int expected) {
        this.comm = comm;
        this.width = width;
        index = new LongIndex(expected);
    }

    /** Returns the point's number, whether it is new or not. */
    public int add(long key, int owner, boolean isWide) {
        int point = index.add(key);
        if (point == owners.length) {
            owners = Arrays.copyOf(owners, 2 * point);
            wide = Arrays.copyOf(wide, 2 * point);
        }
        owners[point] = owner;
        wide[point] = isWide;
        return point;
    }

    int add(Layout layout, int point) {
        return add(layout.key(point), layout.owner(point), layout.size(point) > 1);
    }

    /** Two numbers for each point, from which another rank can add it. */
    static long[] describe(Layout layout, int[] points) {
        long[] message = new long[2 * points.length];
        for (int i = 0; i < points.length; i++) {
            message[2 * i] = layout.key(points[i]);
            message[2 * i + 1] = 2L * layout.owner(points[i]) + (layout.size(points[i]) > 1 ? 1 : 0);
        }
        return message;
    }

    int[] addDescribed(long[] message) {
        int[] points = new int[message.length / 2];
        Arrays.setAll(points, i -> add(message[2 * i], (int) (message[2 * i + 1] / 2), message[2 * i + 1] % 2 == 1));
        return points;
    }

    /** Collective. More points may be added afterwards, for a larger layout that starts like this one. */
    public Layout build() {
        long[] keys = index.keys();
        return new Layout(comm, width, keys, index, Arrays.copyOf(owners, keys.length), wide);
    }
}
