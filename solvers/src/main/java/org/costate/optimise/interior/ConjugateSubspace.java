package org.costate.optimise.interior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.costate.comm.Communicator;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;
import org.costate.linalg.dense.DenseLu;
import org.costate.linalg.krylov.Columns;

/**
 * Solves H p + A y = b and Aᵀp - D y = h for a few columns A, by conjugate gradients that keep their directions. Each iterate is
 * the exact solution within the directions so far, so rounding cannot undo a weight of 1e12 in H, the preconditioner may vary, and
 * a second right side begins with all that the first has found. Every method is collective.
 */
final class ConjugateSubspace {
    /** The numbers that the directions and their products may take together, which is 512 MB. */
    private static final double MOST_NUMBERS = 1 << 26;

    private static final int LEAST_KEPT = 30;

    /** What is left of a direction below this share is rounding. */
    private static final double DEPENDENT = 1e-12;

    /** Curvature that is this small beside the products that it sums may be an error of theirs. */
    private static final double FLAT = 1e-6;

    /** @param curvature pᵀH p */
    record Solution(double[] step, double[] multipliers, double curvature) {}

    private final Communicator comm;
    private final LinearOperator matrix;
    private final UnaryOperator<double[]> preconditioner;
    private final List<double[]> normals;
    private final double[] compliances;
    private final double[] mass;
    private final int mostKept;

    /** Scaled so that vᵀH v = 1, with H v and Aᵀv. */
    private final List<double[]> vectors = new ArrayList<>();

    private final List<double[]> products = new ArrayList<>();
    private final List<double[]> rates = new ArrayList<>();
    private int iterations;
    private boolean indefinite;

    /**
     * @param compliances the diagonal of D, which is infinite for a column that is to have no multiplier
     * @param mass the diagonal by which directions are measured
     */
    ConjugateSubspace(
            Communicator comm,
            LinearOperator matrix,
            UnaryOperator<double[]> preconditioner,
            List<double[]> normals,
            double[] compliances,
            double[] mass) {
        this.comm = comm;
        this.matrix = matrix;
        this.preconditioner = preconditioner;
        this.normals = normals;
        this.compliances = compliances;
        this.mass = mass;
        mostKept = normals.size() + (int) Math.max(LEAST_KEPT, MOST_NUMBERS / 2 / comm.max(mass.length + 1));
        normals.forEach(normal -> extend(preconditioner.apply(normal)));
    }

    /** The products with H so far. */
    int iterations() {
        return iterations;
    }

    /** Whether a direction had negative curvature. No solve goes on after that. */
    boolean indefinite() {
        return indefinite;
    }

    /** @param enough hears of the residual of the first equation, and ends the solve */
    Solution solve(double[] b, double[] h, Predicate<double[]> enough) {
        double[] step = new double[b.length];
        double[] product = new double[b.length];
        double[] multipliers = new double[h.length];
        double[] residual = b;
        do {
            double[] shares = comm.sum(Columns.localDots(vectors, residual));
            double[] change = multiplierChange(
                    shares, Vectors.plus(h, -1, comm.sum(Columns.localDots(normals, step))), multipliers);
            Arrays.setAll(shares, v -> shares[v] - Vectors.localDot(rates.get(v), change));
            Vectors.add(multipliers, 1, change);
            Columns.add(step, 1, vectors, shares);
            Columns.add(product, 1, products, shares);
            residual = Vectors.plus(b, -1, product);
            Columns.add(residual, -1, normals, multipliers);
        } while (!indefinite && !enough.test(residual) && extend(preconditioner.apply(residual)));
        return new Solution(step, multipliers, Vectors.dot(comm, step, product));
    }

    /** From the Schur complement within the directions. */
    private double[] multiplierChange(double[] shares, double[] wanted, double[] multipliers) {
        int count = wanted.length;
        double[] schur = new double[count * count];
        double[] right = new double[count];
        double[] magnitudes = new double[count];
        for (int k = 0; k < count; k++) {
            boolean absent = Double.isInfinite(compliances[k]);
            for (int v = 0; v < rates.size() && !absent; v++) {
                right[k] += rates.get(v)[k] * shares[v];
                for (int l = 0; l < count; l++) {
                    schur[l * count + k] += rates.get(v)[k] * rates.get(v)[l];
                }
            }
            right[k] -= absent ? 0 : wanted[k] + compliances[k] * multipliers[k];
            schur[k * count + k] += absent ? 1 : compliances[k];
            magnitudes[k] = schur[k * count + k] > 0 ? schur[k * count + k] : 1;
        }
        return count == 0 ? right : new DenseLu(schur, magnitudes).times(right);
    }

    /** Whether the direction has added something. */
    private boolean extend(double[] direction) {
        double[] vector = direction.clone();
        for (int pass = 0; pass < 2; pass++) {
            Columns.add(vector, -1, vectors, comm.sum(Columns.localDots(products, vector)));
        }
        if (!(squared(vector) > DEPENDENT * DEPENDENT * squared(direction))) {
            return false;
        }
        double[] product = matrix.times(vector);
        iterations++;
        double curvature = Vectors.dot(comm, vector, product);
        if (!(curvature > 0)) {
            indefinite |= curvature < -FLAT * Vectors.dot(comm, Vectors.absolute(vector), Vectors.absolute(product));
            return false;
        }
        if (vectors.size() == mostKept) {
            // The first directions hold the outliers, and conjugacy to the last is all that exact arithmetic needs.
            Stream.of(vectors, products, rates).forEach(list -> list.remove(mostKept - 1));
        }
        Vectors.scale(vector, 1 / Math.sqrt(curvature));
        vectors.add(vector);
        products.add(Vectors.scaled(1 / Math.sqrt(curvature), product));
        rates.add(comm.sum(Columns.localDots(normals, vector)));
        return true;
    }

    private double squared(double[] vector) {
        return Vectors.dot(comm, vector, Vectors.product(mass, vector));
    }
}
