package org.costate.linalg.sparse;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;

/** Moves lists of any length between points and their ghosts, to set up plans. Collective. */
public final class PointLists {
    private PointLists() {}

    /** Gives each ghost the list of its owner. */
    public static void toGhosts(Layout layout, IntFunction<long[]> list, ObjIntConsumer<long[]> receiver) {
        move(layout, layout::sharedWith, layout::ghostsOf, list, receiver);
    }

    /** Gives each owned point the lists of its ghosts, in the order of the ranks. */
    public static void toOwners(Layout layout, IntFunction<long[]> list, ObjIntConsumer<long[]> receiver) {
        move(layout, layout::ghostsOf, layout::sharedWith, list, receiver);
    }

    private static void move(
            Layout layout,
            IntFunction<int[]> senders,
            IntFunction<int[]> receivers,
            IntFunction<long[]> list,
            ObjIntConsumer<long[]> receiver) {
        int ranks = layout.comm().size();
        for (int rank = 0; rank < ranks; rank++) {
            long[][] lists = Arrays.stream(senders.apply(rank)).mapToObj(list).toArray(long[][]::new);
            if (lists.length > 0) {
                layout.comm().send(rank, pack(lists));
            }
        }
        for (int rank = 0; rank < ranks; rank++) {
            int[] points = receivers.apply(rank);
            if (points.length > 0) {
                long[] message = layout.comm().receiveLongs(rank);
                int at = 0;
                for (int point : points) {
                    int length = (int) message[at++];
                    receiver.accept(Arrays.copyOfRange(message, at, at + length), point);
                    at += length;
                }
            }
        }
    }

    private static long[] pack(long[][] lists) {
        long[] message =
                new long[Arrays.stream(lists).mapToInt(list -> list.length + 1).sum()];
        int at = 0;
        for (long[] list : lists) {
            message[at++] = list.length;
            System.arraycopy(list, 0, message, at, list.length);
            at += list.length;
        }
        return message;
    }
}
