package org.costate.optimise.quasinewton;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.costate.comm.Communicator;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;
import org.costate.linalg.krylov.Columns;
import org.costate.optimise.quasinewton.Pairs.Pair;

/**
 * The L-BFGS update of an inverse P, in the compact form of Byrd, Nocedal and Schnabel (1994), which takes two
 * rounds of {@link InnerProducts} however many pairs there are. With U the upper triangle of SᵀY and D its diagonal, it is
 *
 * <pre>(I - S U⁻ᵀ Yᵀ) P (I - Y U⁻¹ Sᵀ) + S U⁻ᵀ D U⁻¹ Sᵀ</pre>
 */
final class Lbfgs {
    private final Communicator comm;
    private final List<double[]> steps;
    private final List<double[]> changes;
    private final InnerProducts products;
    private final int count;
    /** U, by rows. */
    private final double[] upper;

    Lbfgs(Communicator comm, Pairs pairs) {
        this.comm = comm;
        steps = pairs.list().stream().map(Pair::step).toList();
        changes = pairs.list().stream().map(Pair::change).toList();
        products = pairs.products();
        count = steps.size();
        upper = new double[count * count];
        for (int i = 0; i < count; i++) {
            for (int j = i; j < count; j++) {
                upper[i * count + j] = Vectors.localDot(steps.get(i), changes.get(j));
            }
        }
        if (count > 0) {
            comm.sum(upper);
        }
    }

    /** The factor sᵀy / yᵀP y that fits P to the newest pair, or 1 without pairs. */
    double scaleOf(LinearOperator start) {
        if (count == 0) {
            return 1;
        }
        double[] change = changes.get(count - 1);
        return upper[count * count - 1] / Vectors.dot(comm, change, start.times(change));
    }

    /** The same update of the matrix B = P⁻¹: each pair adds y yᵀ / sᵀy and removes B s sᵀB / sᵀB s. */
    LinearOperator updateMatrix(LinearOperator start) {
        List<double[]> terms = new ArrayList<>();
        double[] weights = new double[2 * count];
        LinearOperator matrix = plus(start, terms, weights, InnerProducts.PARTITIONED.with(comm, terms));
        for (int k = 0; k < count; k++) {
            double[] product = matrix.times(steps.get(k));
            weights[2 * k] = -1 / Vectors.dot(comm, steps.get(k), product);
            weights[2 * k + 1] = 1 / upper[k * count + k];
            terms.add(product);
            terms.add(changes.get(k));
        }
        return plus(start, terms, weights, products.with(comm, terms));
    }

    /** The start plus Σ w t tᵀ. */
    private static LinearOperator plus(
            LinearOperator start, List<double[]> terms, double[] weights, UnaryOperator<double[]> byTerms) {
        return LinearOperator.symmetric(start.rows(), (x, y) -> {
            start.apply(x, y);
            double[] shares = byTerms.apply(x);
            Arrays.setAll(shares, j -> weights[j] * shares[j]);
            Columns.add(y, 1, terms, shares);
        });
    }

    LinearOperator update(LinearOperator start) {
        if (count == 0) {
            return start;
        }
        UnaryOperator<double[]> bySteps = products.with(comm, steps);
        UnaryOperator<double[]> byChanges = products.with(comm, changes);
        double[] projected = new double[start.rows()];
        return LinearOperator.symmetric(start.rows(), (x, y) -> {
            double[] first = bySteps.apply(x);
            for (int i = count - 1; i >= 0; i--) {
                for (int j = i + 1; j < count; j++) {
                    first[i] -= upper[i * count + j] * first[j];
                }
                first[i] /= upper[i * count + i];
            }
            System.arraycopy(x, 0, projected, 0, x.length);
            Columns.add(projected, -1, changes, first);
            start.apply(projected, y);
            double[] second = byChanges.apply(y);
            for (int j = 0; j < count; j++) {
                for (int i = 0; i < j; i++) {
                    second[j] += upper[i * count + j] * second[i];
                }
                second[j] = first[j] - second[j] / upper[j * count + j];
            }
            Columns.add(y, 1, steps, second);
        });
    }
}
