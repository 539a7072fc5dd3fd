package org.costate.part;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.costate.mesh.Box;

/**
 * An order of a box's cubes in which equal stretches are compact. The box is cut into columns along its longest axis,
 * each about as wide as a part should be, and the tour runs up one column and down the next.
 */
final class BoxTour {
    private final Box box;
    /** From the shortest to the longest. */
    private final int[] axes;
    /** How many columns there are side by side along each of the two shorter axes. */
    private final int[] columns = new int[2];

    BoxTour(Box box, int ranks) {
        this.box = box;
        axes = IntStream.range(0, 3)
                .boxed()
                .sorted(Comparator.comparingInt(box::cubes))
                .mapToInt(Integer::intValue)
                .toArray();
        double cubesPerPart = (double) length(0) * length(1) * length(2) / ranks;
        for (int i = 0; i < 2; i++) {
            double side = StrictMath.pow(cubesPerPart, 1.0 / (3 - i));
            columns[i] = (int) Math.max(1, Math.min(length(i), Math.round(length(i) / side)));
            cubesPerPart /= (double) length(i) / columns[i];
        }
    }

    /** How many cubes the tour visits before this one. */
    long step(int[] cube) {
        int slab = column(0, cube[axes[0]]);
        int column = column(1, cube[axes[1]]);
        boolean backwards = slab % 2 == 1;
        int rowsBefore = backwards ? length(1) - start(1, column + 1) : start(1, column);
        int columnsBefore = slab * columns[1] + (backwards ? columns[1] - 1 - column : column);
        long height = columnsBefore % 2 == 0 ? cube[axes[2]] : length(2) - 1 - cube[axes[2]];
        long sectionsBefore = (long) start(0, slab) * length(1) + (long) width(0, slab) * rowsBefore;
        return sectionsBefore * length(2)
                + (height * width(1, column) + cube[axes[1]] - start(1, column)) * width(0, slab)
                + (cube[axes[0]] - start(0, slab));
    }

    /** Sets the bounds, exclusive above, of the cubes from step {@code first} to step {@code last}, inclusive. */
    void bound(long first, long last, int[] low, int[] high) {
        Arrays.fill(low, Integer.MAX_VALUE);
        Arrays.fill(high, 0);
        long begin = 0;
        for (int visited = 0; visited < columns[0] * columns[1]; visited++) {
            int slab = visited / columns[1];
            int column = slab % 2 == 0 ? visited % columns[1] : columns[1] - 1 - visited % columns[1];
            long section = (long) width(0, slab) * width(1, column);
            long end = begin + section * length(2);
            if (first < end && last >= begin) {
                int entry = (int) ((Math.max(first, begin) - begin) / section);
                int exit = (int) ((Math.min(last, end - 1) - begin) / section) + 1;
                boolean up = visited % 2 == 0;
                include(0, start(0, slab), start(0, slab + 1), low, high);
                include(1, start(1, column), start(1, column + 1), low, high);
                include(2, up ? entry : length(2) - exit, up ? exit : length(2) - entry, low, high);
            }
            begin = end;
        }
    }

    private void include(int i, int from, int to, int[] low, int[] high) {
        low[axes[i]] = Math.min(low[axes[i]], from);
        high[axes[i]] = Math.max(high[axes[i]], to);
    }

    private int length(int i) {
        return box.cubes(axes[i]);
    }

    private int column(int i, int position) {
        return (int) ((long) position * columns[i] / length(i));
    }

    private int start(int i, int column) {
        return (int) (((long) column * length(i) + columns[i] - 1) / columns[i]);
    }

    private int width(int i, int column) {
        return start(i, column + 1) - start(i, column);
    }
}
