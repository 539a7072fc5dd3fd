package org.costate.precond.multilevel;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.costate.comm.Communicator;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;
import org.costate.linalg.sparse.Blocks;
import org.costate.linalg.sparse.Layout;
import org.costate.linalg.sparse.LayoutBuilder;
import org.costate.linalg.sparse.PointLists;

/**
 * The map P from a coarse level to a fine one. It has rows for a whole subdomain. A link from a point to a parent has one
 * weight for all components, unless it leads from a translation to a rotation.
 */
final class Interpolation implements LinearOperator {
    private static final double[] SCALAR = {};

    final Layout fine;
    final Layout coarse;

    /** The field of each owned coarse point. */
    final int[] coarseField;

    /** Those of the coarse points, if the fine ones have any. */
    final double[] coarsePositions;

    final int[] start;
    final int[] parents;
    final double[] weights;

    /** For each link to a rotation, its block of P, row by row. Empty for the others. */
    final double[][] blocks;

    private final double[] local;

    /**
     * Collective.
     *
     * @param stride the coarse points of this many consecutive ranks go to the first of them
     */
    Interpolation(Level level, Coarsening rows, int stride) {
        fine = level.layout();
        LayoutBuilder points = new LayoutBuilder(fine.comm(), fine.width());
        DoubleStream.Builder positions = DoubleStream.builder();
        coarseField = adopt(level, rows, stride, points, positions);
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
                int size = Rotations.isRotation(list[at]) ? Rotations.size(fine.width()) : fine.size(point);
                parents[next] = points.add(list[at], (int) list[at + 1] / stride * stride, size > 1);
                weights[next] = Double.longBitsToDouble(list[at + 2]);
            }
            start[point + 1] = next;
        }
        coarse = points.build();
        coarsePositions =
                level.elastic() ? Rotations.withGhosts(coarse, positions.build().toArray()) : new double[0];
        blocks = new double[parents.length][];
        for (int point = 0; point < lists.length; point++) {
            for (int k = start[point]; k < start[point + 1]; k++) {
                blocks[k] = Rotations.isRotation(coarse.key(parents[k])) && level.translates(point)
                        ? Rotations.displacement(
                                fine.width(), weights[k], level.positions(), point, coarsePositions, parents[k])
                        : SCALAR;
            }
        }
        local = new double[coarse.localEntries()];
    }

    /** Adds the coarse points that this rank will own, with their positions, and returns their fields. */
    private static int[] adopt(
            Level level, Coarsening rows, int stride, LayoutBuilder points, DoubleStream.Builder positions) {
        Layout fine = level.layout();
        Communicator comm = fine.comm();
        int axes = level.elastic() ? 3 : 0;
        LongStream.Builder kept = LongStream.builder();
        for (int point = 0; point < fine.ownedPoints(); point++) {
            int count = rows.rotates(fine, point) ? 2 : rows.keeps(fine, point) ? 1 : 0;
            for (int turn = 0; turn < count; turn++) {
                kept.add(turn == 0 ? fine.key(point) : ~fine.key(point))
                        .add(turn == 0 ? fine.size(point) : Rotations.size(fine.width()))
                        .add(level.subdomain().field()[point]
                                + (long) turn * level.fields().size());
                for (int axis = 0; axis < axes; axis++) {
                    kept.add(Double.doubleToRawLongBits(level.positions()[3 * point + axis]));
                }
            }
        }
        long[][] messages = new long[comm.size()][0];
        messages[comm.rank() / stride * stride] = kept.build().toArray();
        IntStream.Builder fields = IntStream.builder();
        for (long[] message : comm.allToAll(messages)) {
            for (int at = 0; at < message.length; at += 3 + axes) {
                points.add(message[at], comm.rank(), message[at + 1] > 1);
                fields.add((int) message[at + 2]);
                for (int axis = 0; axis < axes; axis++) {
                    positions.add(Double.longBitsToDouble(message[at + 3 + axis]));
                }
            }
        }
        return fields.build().toArray();
    }

    /** Collective: the diagonal of Pᵀ |diag(d)| P, with the mean over a rotation's entries for each of them. */
    double[] coarsened(double[] d) {
        double[] sums = new double[coarse.localEntries()];
        for (int point = 0; point < fine.ownedPoints(); point++) {
            for (int k = start[point]; k < start[point + 1]; k++) {
                int size = coarse.size(parents[k]);
                double square =
                        blocks[k].length == 0 ? weights[k] * weights[k] : Vectors.localDot(blocks[k], blocks[k]) / size;
                for (int a = 0; a < size; a++) {
                    sums[coarse.offset(parents[k]) + a] += square * Math.abs(d[fine.offset(point) + a]);
                }
            }
        }
        return coarse.summed(sums);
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
                if (blocks[k].length == 0) {
                    add(fine.size(point), weights[k], local, coarse.offset(parents[k]), y, fine.offset(point));
                } else {
                    Blocks.addProduct(
                            fine.size(point),
                            coarse.size(parents[k]),
                            1,
                            1,
                            blocks[k],
                            0,
                            local,
                            coarse.offset(parents[k]),
                            y,
                            fine.offset(point));
                }
            }
        }
    }

    @Override
    public void applyTranspose(double[] x, double[] y) {
        Arrays.fill(local, 0);
        for (int point = 0; point < fine.ownedPoints(); point++) {
            for (int k = start[point]; k < start[point + 1]; k++) {
                if (blocks[k].length == 0) {
                    add(fine.size(point), weights[k], x, fine.offset(point), local, coarse.offset(parents[k]));
                } else {
                    Blocks.addProduct(
                            1,
                            fine.size(point),
                            coarse.size(parents[k]),
                            1,
                            x,
                            fine.offset(point),
                            blocks[k],
                            0,
                            local,
                            coarse.offset(parents[k]));
                }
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
