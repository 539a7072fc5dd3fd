package org.costate.precond.multilevel;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.costate.linalg.sparse.Blocks;
import org.costate.linalg.sparse.DistributedMatrix;
import org.costate.linalg.sparse.Layout;
import org.costate.linalg.sparse.PointLists;

/**
 * The rigid-body modes of elastic fields. An aggregate a has a translation t and, as a second point, a rotation θ about
 * its root. They are blended with the weights w of the scalar interpolation, as u(x) = Σ w (t + θ × (x - x_a)), which keeps
 * every rigid motion wherever the weights sum to one. A rotation's key is the complement of its translation's.
 */
final class Rotations {
    private Rotations() {}

    static boolean isRotation(long key) {
        return key < 0;
    }

    /** The number of a rotation's entries. */
    static int size(int dimension) {
        return dimension == 3 ? 3 : 1;
    }

    /** Gives each translation the rotations of its parents, and each rotation the mean of those. */
    static Coarsening added(Level level, Coarsening scalar) {
        Layout layout = level.layout();
        int[] start = new int[layout.ownedPoints() + 1];
        LongStream.Builder keys = LongStream.builder();
        IntStream.Builder owners = IntStream.builder();
        DoubleStream.Builder weights = DoubleStream.builder();
        for (int point = 0; point < layout.ownedPoints(); point++) {
            boolean rotation = isRotation(layout.key(point));
            int source = rotation ? layout.find(~layout.key(point)) : point;
            start[point + 1] = start[point];
            for (int k = scalar.start()[source]; k < scalar.start()[source + 1]; k++) {
                for (int turn = rotation ? 1 : 0; turn < (level.translates(source) ? 2 : 1); turn++) {
                    keys.add(turn == 0 ? scalar.keys()[k] : ~scalar.keys()[k]);
                    owners.add(scalar.owners()[k]);
                    weights.add(scalar.weights()[k]);
                    start[point + 1]++;
                }
            }
        }
        return new Coarsening(
                start,
                keys.build().toArray(),
                owners.build().toArray(),
                weights.build().toArray());
    }

    /** The map θ → weight · θ × (x - centre), row by row. */
    static double[] displacement(int dimension, double weight, double[] x, int point, double[] centres, int centre) {
        double dx = weight * (x[3 * point] - centres[3 * centre]);
        double dy = weight * (x[3 * point + 1] - centres[3 * centre + 1]);
        double dz = weight * (x[3 * point + 2] - centres[3 * centre + 2]);
        return dimension == 3 ? new double[] {0, dz, -dy, -dz, 0, dx, dy, -dx, 0} : new double[] {-dy, dx};
    }

    /**
     * Adds a share of each rotation's mean diagonal to it. That keeps a matrix invertible although a line of points cannot
     * feel a rotation about itself.
     */
    static void stiffen(DistributedMatrix submatrix, double share) {
        Layout layout = submatrix.pattern().rows();
        for (int point = 0; point < layout.points(); point++) {
            if (isRotation(layout.key(point))) {
                int size = layout.size(point);
                int position = submatrix.pattern().diagonal(point);
                double added = share * Blocks.meanDiagonal(size, submatrix.values(), position);
                for (int a = 0; a < size; a++) {
                    submatrix.values()[position + a * (size + 1)] += added;
                }
            }
        }
    }

    /** Collective: extends the positions of the owned points to the ghosts. */
    static double[] withGhosts(Layout layout, double[] owned) {
        double[] all = Arrays.copyOf(owned, 3 * layout.points());
        PointLists.toGhosts(
                layout,
                point -> Arrays.stream(owned, 3 * point, 3 * point + 3)
                        .mapToLong(Double::doubleToRawLongBits)
                        .toArray(),
                (bits, ghost) -> {
                    for (int axis = 0; axis < 3; axis++) {
                        all[3 * ghost + axis] = Double.longBitsToDouble(bits[axis]);
                    }
                });
        return all;
    }
}
