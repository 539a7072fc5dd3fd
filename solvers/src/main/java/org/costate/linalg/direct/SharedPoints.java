package org.costate.linalg.direct;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.costate.comm.Communicator;
import org.costate.linalg.sparse.Layout;
import org.costate.linalg.sparse.Pattern;

/**
 * The first and the last of the ranks that touch each point, by owning it or by having a block in its row or column. Both
 * are -1 for a ghost that this rank does not touch.
 */
record SharedPoints(int[] first, int[] last) {
    /** Collective. */
    static SharedPoints of(MatrixScope scope, Pattern pattern) {
        Layout layout = scope.layout();
        Communicator comm = scope.comm();
        int[] first = new int[layout.points()];
        Arrays.fill(first, -1);
        Arrays.fill(first, 0, scope.points(), comm.rank());
        int[] last = first.clone();
        int[][] ghosts = touchedGhosts(scope, pattern);
        long[][] asked = comm.allToAll(Arrays.stream(ghosts)
                .map(points -> Arrays.stream(points).mapToLong(layout::key).toArray())
                .toArray(long[][]::new));
        for (int rank = 0; rank < asked.length; rank++) {
            for (long key : asked[rank]) {
                int point = layout.find(key);
                first[point] = Math.min(first[point], rank);
                last[point] = Math.max(last[point], rank);
            }
        }
        long[][] answers = comm.allToAll(Arrays.stream(asked)
                .map(keys -> Arrays.stream(keys)
                        .map(key -> (long) first[layout.find(key)] << 32 | last[layout.find(key)])
                        .toArray())
                .toArray(long[][]::new));
        for (int rank = 0; rank < answers.length; rank++) {
            for (int i = 0; i < answers[rank].length; i++) {
                first[ghosts[rank][i]] = (int) (answers[rank][i] >> 32);
                last[ghosts[rank][i]] = (int) answers[rank][i];
            }
        }
        return new SharedPoints(first, last);
    }

    /** The points that only this rank touches. */
    int[] interior() {
        return IntStream.range(0, first.length)
                .filter(p -> first[p] >= 0 && first[p] == last[p])
                .toArray();
    }

    /** The points that this rank and others touch. */
    int[] shared() {
        return IntStream.range(0, first.length).filter(p -> first[p] < last[p]).toArray();
    }

    private static int[][] touchedGhosts(MatrixScope scope, Pattern pattern) {
        Layout layout = scope.layout();
        boolean[] touched = new boolean[layout.points()];
        for (int row = 0; row < touched.length; row++) {
            for (int k = pattern.start(row); k < pattern.start(row + 1); k++) {
                touched[row] = true;
                touched[pattern.column(k)] = true;
            }
        }
        return IntStream.range(0, scope.comm().size())
                .mapToObj(rank -> IntStream.range(scope.points(), touched.length)
                        .filter(point -> touched[point] && layout.owner(point) == rank)
                        .toArray())
                .toArray(int[][]::new);
    }
}
