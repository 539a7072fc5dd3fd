package org.costate.mesh;

import java.util.BitSet;

/** Sets of cells, facets or nodes from lists of them. */
public final class BitSets {
    private BitSets() {}

    public static BitSet of(int[] members) {
        BitSet set = new BitSet();
        add(set, members);
        return set;
    }

    /** Consecutive numbers, as most of a list of cells are, are added at once. */
    public static void add(BitSet set, int[] members) {
        for (int from = 0, to = 1; from < members.length; from = to++) {
            while (to < members.length && members[to] == members[to - 1] + 1) {
                to++;
            }
            set.set(members[from], members[to - 1] + 1);
        }
    }
}
