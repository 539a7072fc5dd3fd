package org.costate.linalg.sparse;

import java.util.function.IntConsumer;

/** The indices of an array, grouped by their value with a counting sort. */
public final class Buckets {
    private final int[] start;
    private final int[] members;

    private Buckets(int[] start, int[] members) {
        this.start = start;
        this.members = members;
    }

    /** Indices whose group is negative are left out. */
    public static Buckets of(int groups, int[] groupOf) {
        int[] start = new int[groups + 2];
        for (int group : groupOf) {
            if (group >= 0) {
                start[group + 2]++;
            }
        }
        for (int group = 0; group < groups; group++) {
            start[group + 2] += start[group + 1];
        }
        int[] members = new int[start[groups + 1]];
        for (int i = 0; i < groupOf.length; i++) {
            if (groupOf[i] >= 0) {
                members[start[groupOf[i] + 1]++] = i;
            }
        }
        return new Buckets(start, members);
    }

    /** The group's members are {@code member(start(group))} up to {@code member(start(group + 1))}, ascending. */
    public int start(int group) {
        return start[group];
    }

    public int member(int place) {
        return members[place];
    }

    public void forEach(int group, IntConsumer action) {
        for (int place = start[group]; place < start[group + 1]; place++) {
            action.accept(members[place]);
        }
    }
}
