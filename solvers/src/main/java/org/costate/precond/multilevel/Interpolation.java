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

/**
 * The map P from a coarse level to a fine one. It has rows for a whole subdomain. A link from a point to a parent has one
 * weight for all components, unless it leads from a translation to a rotation.
 */
final class Interpolation implements LinearOperator {
    private static final double[] SCALAR = {};

    /** HotSpot compiles a method that is called often once, and one that loops for long twice. */
    private static final int ROWS_PER_CALL = 64;

    final Layout fine;
    final Layout coarse;

    /** The field of each owned coarse point. */
    final int[] coarseField;

    /** Those of the coarse points, if the fine ones have any. */
    final double[] coarsePositions;

    final int[] start;
    final int[] parents;
    final double[] weights;

    /** For each link to a rotation, its block of P, row by row. Empty for the others, and altogether if no field is elastic. */
    final double[][] blocks;

    /** Where each link's parent starts in a coarse vector. */
    private final int[] parentOffsets;

    /** In 3D, for each link to a rotation, the three numbers of its block: the weight times the way from the parent. */
    private final double[] arms;

    /** Whether each point is in 3D and has links to rotations. Each of those follows the link to its translation. */
    private final boolean[] turns;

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
        Coarsening all = rows.withGhosts(fine);
        start = all.start();
        weights = all.weights();
        parents = new int[start[fine.points()]];
        for (int point = 0; point < fine.points(); point++) {
            for (int k = start[point]; k < start[point + 1]; k++) {
                int size = Rotations.isRotation(all.keys()[k]) ? Rotations.size(fine.width()) : fine.size(point);
                parents[k] = points.add(all.keys()[k], all.owners()[k] / stride * stride, size > 1);
            }
        }
        coarse = points.build();
        parentOffsets = coarse.narrow()
                ? parents
                : Arrays.stream(parents).map(coarse::offset).toArray();
        coarsePositions =
                level.elastic() ? Rotations.withGhosts(coarse, positions.build().toArray()) : new double[0];
        blocks = new double[level.elastic() ? parents.length : 0][];
        for (int point = 0; point < fine.points() && level.elastic(); point++) {
            for (int k = start[point]; k < start[point + 1]; k++) {
                blocks[k] = Rotations.isRotation(coarse.key(parents[k])) && level.translates(point)
                        ? Rotations.displacement(
                                fine.width(), weights[k], level.positions(), point, coarsePositions, parents[k])
                        : SCALAR;
            }
        }
        arms = new double[fine.width() == 3 ? 3 * blocks.length : 0];
        for (int k = 0; k < arms.length / 3; k++) {
            if (!isScalar(k)) {
                System.arraycopy(new double[] {blocks[k][5], blocks[k][6], blocks[k][1]}, 0, arms, 3 * k, 3);
            }
        }
        turns = new boolean[fine.points()];
        for (int point = 0; point < turns.length && arms.length > 0; point++) {
            turns[point] = start[point] < start[point + 1] && !isScalar(start[point + 1] - 1);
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
                double square = isScalar(k) ? weights[k] * weights[k] : Vectors.localDot(blocks[k], blocks[k]) / size;
                for (int a = 0; a < size; a++) {
                    sums[coarse.offset(parents[k]) + a] += square * Math.abs(d[fine.offset(point) + a]);
                }
            }
        }
        return coarse.summed(sums);
    }

    /** Whether the link has one weight for all components. */
    boolean isScalar(int link) {
        return blocks.length == 0 || blocks[link].length == 0;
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
        for (int point = 0; point < fine.ownedPoints(); point += ROWS_PER_CALL) {
            gather(point, Math.min(fine.ownedPoints(), point + ROWS_PER_CALL), y);
        }
    }

    @Override
    public void applyTranspose(double[] x, double[] y) {
        Arrays.fill(local, 0);
        for (int point = 0; point < fine.ownedPoints(); point += ROWS_PER_CALL) {
            scatter(point, Math.min(fine.ownedPoints(), point + ROWS_PER_CALL), x);
        }
        coarse.beginAdd(local);
        System.arraycopy(local, 0, y, 0, columns());
        coarse.endAdd(y);
    }

    /** y = Σ w t + θ × arm. */
    private void gatherRigid(int point, double[] y) {
        double y0 = 0;
        double y1 = 0;
        double y2 = 0;
        for (int k = start[point], end = start[point + 1]; k != end; k += 2) {
            int t = parentOffsets[k];
            int r = parentOffsets[k + 1];
            int a = 3 * (k + 1);
            y0 += weights[k] * local[t] + local[r + 1] * arms[a + 2] - local[r + 2] * arms[a + 1];
            y1 += weights[k] * local[t + 1] + local[r + 2] * arms[a] - local[r] * arms[a + 2];
            y2 += weights[k] * local[t + 2] + local[r] * arms[a + 1] - local[r + 1] * arms[a];
        }
        int i = fine.offset(point);
        y[i] = y0;
        y[i + 1] = y1;
        y[i + 2] = y2;
    }

    /** t += w x and θ += arm × x. */
    private void scatterRigid(int point, double[] x) {
        int i = fine.offset(point);
        double x0 = x[i];
        double x1 = x[i + 1];
        double x2 = x[i + 2];
        for (int k = start[point], end = start[point + 1]; k != end; k += 2) {
            int t = parentOffsets[k];
            int r = parentOffsets[k + 1];
            int a = 3 * (k + 1);
            local[t] += weights[k] * x0;
            local[t + 1] += weights[k] * x1;
            local[t + 2] += weights[k] * x2;
            local[r] += arms[a + 1] * x2 - arms[a + 2] * x1;
            local[r + 1] += arms[a + 2] * x0 - arms[a] * x2;
            local[r + 2] += arms[a] * x1 - arms[a + 1] * x0;
        }
    }

    private void gather(int from, int to, double[] y) {
        for (int point = from; point < to; point++) {
            int i = fine.offset(point);
            int size = fine.size(point);
            if (turns[point]) {
                gatherRigid(point, y);
                continue;
            }
            for (int k = start[point], end = start[point + 1]; k != end; k++) {
                if (isScalar(k)) {
                    Blocks.add(size, weights[k], local, parentOffsets[k], y, i);
                } else {
                    Blocks.addProduct(size, coarse.size(parents[k]), 1, 1, blocks[k], 0, local, parentOffsets[k], y, i);
                }
            }
        }
    }

    private void scatter(int from, int to, double[] x) {
        for (int point = from; point < to; point++) {
            int i = fine.offset(point);
            int size = fine.size(point);
            if (turns[point]) {
                scatterRigid(point, x);
                continue;
            }
            for (int k = start[point], end = start[point + 1]; k != end; k++) {
                if (isScalar(k)) {
                    Blocks.add(size, weights[k], x, i, local, parentOffsets[k]);
                } else {
                    Blocks.addProduct(1, size, coarse.size(parents[k]), 1, x, i, blocks[k], 0, local, parentOffsets[k]);
                }
            }
        }
    }
}
