package org.costate.precond.multilevel;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.costate.comm.Communicator;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.sparse.Layout;
import org.costate.linalg.sparse.LayoutBuilder;
import org.costate.linalg.sparse.PointLists;
import org.costate.precond.schwarz.Subdomain;

/** The map P from a coarse level to a fine one. It has rows for a whole subdomain, and one weight for all components. */
final class Interpolation implements LinearOperator {
    final Layout fine;
    final Layout coarse;
    /** The field of each owned coarse point. */
    final int[] coarseField;

    final int[] start;
    final int[] parents;
    final double[] weights;
    private final double[] local;

    /**
     * Collective.
     *
     * @param stride the coarse points of this many consecutive ranks go to the first of them
     */
    Interpolation(Subdomain subdomain, Coarsening rows, int stride) {
        fine = subdomain.layout();
        LayoutBuilder points = new LayoutBuilder(fine.comm(), fine.width());
        coarseField = adopt(subdomain, rows, stride, points);
        long[][] lists = new long[fine.points()][];
        for (int point = 0; point < fine.ownedPoints(); point++) {
            lists[point] = describe(rows, point);
        }
        PointLists.toGhosts(fine, point -> lists[point], (list, ghost) -> lists[ghost] = list);
        start = new int[lists.length + 1];
        parents = new int[Arrays.stream(lists).mapToInt(list -> list.length / 3).sum()];
        weights = new double[parents.length];
        int next = 0;
        for (int point = 0; point < lists.length; point++) {
            long[] list = lists[point];
            for (int at = 0; at < list.length; at += 3, next++) {
                parents[next] = points.add(list[at], (int) list[at + 1] / stride * stride, fine.size(point) > 1);
                weights[next] = Double.longBitsToDouble(list[at + 2]);
            }
            start[point + 1] = next;
        }
        coarse = points.build();
        local = new double[coarse.localEntries()];
    }

    /** Adds the coarse points that this rank will own, and returns their fields. */
    private static int[] adopt(Subdomain subdomain, Coarsening rows, int stride, LayoutBuilder points) {
        Layout fine = subdomain.layout();
        Communicator comm = fine.comm();
        long[][] messages = new long[comm.size()][0];
        messages[comm.rank() / stride * stride] = IntStream.range(0, fine.ownedPoints())
                .filter(point -> rows.keeps(fine, point))
                .boxed()
                .flatMapToLong(point -> LongStream.of(
                        fine.key(point), fine.size(point), subdomain.field()[point]))
                .toArray();
        IntStream.Builder fields = IntStream.builder();
        for (long[] message : comm.allToAll(messages)) {
            for (int at = 0; at < message.length; at += 3) {
                points.add(message[at], comm.rank(), message[at + 1] > 1);
                fields.add((int) message[at + 2]);
            }
        }
        return fields.build().toArray();
    }

    private static long[] describe(Coarsening rows, int point) {
        long[] list = new long[3 * (rows.start()[point + 1] - rows.start()[point])];
        for (int at = 0, k = rows.start()[point]; at < list.length; at += 3, k++) {
            list[at] = rows.keys()[k];
            list[at + 1] = rows.owners()[k];
            list[at + 2] = Double.doubleToRawLongBits(rows.weights()[k]);
        }
        return list;
    }

    @Override
    public int rows() {
        return fine.ownedEntries();
    }

    @Override
    public int columns() {
        return coarse.ownedEntries();
    }

    @Override
    public void apply(double[] x, double[] y) {
        coarse.beginFetch(x);
        System.arraycopy(x, 0, local, 0, columns());
        Arrays.fill(y, 0, rows(), 0);
        coarse.endFetch(local);
        for (int point = 0; point < fine.ownedPoints(); point++) {
            for (int k = start[point]; k < start[point + 1]; k++) {
                add(fine.size(point), weights[k], local, coarse.offset(parents[k]), y, fine.offset(point));
            }
        }
    }

    @Override
    public void applyTranspose(double[] x, double[] y) {
        Arrays.fill(local, 0);
        for (int point = 0; point < fine.ownedPoints(); point++) {
            for (int k = start[point]; k < start[point + 1]; k++) {
                add(fine.size(point), weights[k], x, fine.offset(point), local, coarse.offset(parents[k]));
            }
        }
        coarse.beginAdd(local);
        System.arraycopy(local, 0, y, 0, columns());
        coarse.endAdd(y);
    }

    private static void add(int size, double weight, double[] x, int from, double[] y, int to) {
        y[to] += weight * x[from];
        if (size > 1) {
            y[to + 1] += weight * x[from + 1];
        }
        if (size > 2) {
            y[to + 2] += weight * x[from + 2];
        }
    }
}
