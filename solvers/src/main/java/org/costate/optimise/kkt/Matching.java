package org.costate.optimise.kkt;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.costate.linalg.Fields;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;
import org.costate.linalg.sparse.DistributedMatrix;

/**
 * The matching of Pearson and Wathen (2012). Eliminating the controls leaves C = A_d W_dd⁻¹ A_dᵀ, and eliminating the
 * states too leaves A_s W_ss⁻¹ A_sᵀ + C. With a diagonal S such that C ≈ S W_ss S, that is within a factor of two of H
 * W_ss⁻¹ Hᵀ, where H = A_s + S W_ss. The bound holds for any mesh and any regularisation. Every method is collective.
 *
 * @param ratio S, which has the sign of A_s and the units of a state over its multiplier
 * @param shift S W_ss, lumped
 * @param massLike whether C is like a mass matrix, as it is not for a Dirichlet control or under a Laplacian in W_dd
 * @param dominance the largest share of any field's diagonal of A_s that the shift amounts to
 */
public record Matching(double[] ratio, double[] shift, boolean massLike, double dominance) {
    /**
     * The range of 1ᵀM 1 / trace M for a mass matrix, also one that is projected on other elements. It is about zero for a
     * Laplacian, and grows with the mesh for the inverse of one or for a matrix of low rank.
     */
    private static final double LEAST_SUM = 0.5;

    private static final double GREATEST_SUM = 30;

    /** One more layer of observed points at least doubles a set that has no interior, such as a boundary. */
    private static final double THIN = 1.75;

    /** Whether W_ss is like a mass matrix all over the region in which the controls act. It takes only a few products. */
    public static boolean observesControlled(SparseKkt kkt) {
        Fields fields = kkt.fields();
        DistributedMatrix w = kkt.hessian().stateState();
        double[] driven = kkt.driven();
        double[] diagonal = kkt.padded(w.diagonal());
        double[] rows = fields.sums(driven);
        double[] observed = fields.sums(Vectors.product(driven, SparseKkt.positive(diagonal)));
        double[] traces = fields.sums(diagonal);
        double[] ones = Vectors.constant(driven.length, 1);
        int[] controlled =
                IntStream.range(0, rows.length).filter(f -> rows[f] > 0).toArray();
        return controlled.length > 0
                && Arrays.stream(controlled)
                        .allMatch(f -> observed[f] == rows[f]
                                && massLike(fields.sums(own(kkt, f, w, ones))[f], traces[f])
                                && fields.sums(SparseKkt.positive(own(kkt, f, w.absolute(), driven)))[f]
                                        <= THIN * rows[f]);
    }

    /**
     * S² is the ratio of the row sums of C and W_ss, which unlike that of their diagonals does not depend on the elements.
     * Each is averaged over a point's neighbours, since the row sums of quadratic elements may vanish. A field whose W_ss is
     * no mass matrix gets no shift.
     *
     * @param controlInverse approximates (W_dd + Σ)⁻¹
     */
    public static Matching of(SparseKkt kkt, LinearOperator controlInverse) {
        Fields fields = kkt.fields();
        DistributedMatrix w = kkt.hessian().stateState();
        DistributedMatrix control = kkt.jacobians().control();
        LinearOperator c = LinearOperator.symmetric(
                control.rows(), (x, y) -> control.apply(controlInverse.times(control.transposeTimes(x)), y));
        int size = fields.index().length;
        double[] ones = Vectors.constant(size, 1);
        double[] signs = new SplittableRandom(fields.comm().rank())
                .ints(size, 0, 2)
                .mapToDouble(bit -> 2 * bit - 1)
                .toArray();
        double[] diagonal = kkt.padded(w.diagonal());
        double[] traces = fields.sums(diagonal);
        double[] stateTraces = fields.sums(kkt.padded(kkt.jacobians().state().diagonal()));
        double[] ratio = new double[size];
        double[] shift = new double[size];
        boolean massLike = true;
        double dominance = 0;
        for (int f = 0; f < fields.count() - fields.auxiliary(); f++) {
            double[] controlled = own(kkt, f, c, ones);
            double[] observed = own(kkt, f, w, ones);
            // Random signs estimate a trace (Hutchinson, 1989).
            double trace = Vectors.dot(fields.comm(), signs, own(kkt, f, c, signs));
            massLike &= trace == 0 || massLike(fields.sums(controlled)[f], trace);
            double sum = fields.sums(observed)[f];
            if (trace > 0 && massLike(sum, traces[f])) {
                double[] above = own(kkt, f, w.absolute(), Vectors.absolute(controlled));
                double[] below = own(kkt, f, w.absolute(), Vectors.absolute(observed));
                for (int i = 0; i < size; i++) {
                    if (below[i] > 0 && diagonal[i] > 0) {
                        ratio[i] = Math.copySign(Math.sqrt(above[i] / below[i]), stateTraces[f]);
                        shift[i] = ratio[i] * diagonal[i] * sum / traces[f];
                    }
                }
                dominance = Math.max(dominance, fields.sums(shift)[f] / stateTraces[f]);
            }
        }
        return new Matching(ratio, shift, massLike, dominance);
    }

    private static boolean massLike(double sum, double trace) {
        return sum > LEAST_SUM * trace && sum < GREATEST_SUM * trace;
    }

    /** The product with the block of one field with itself. */
    private static double[] own(SparseKkt kkt, int field, LinearOperator matrix, double[] x) {
        double[] product = matrix.times(Arrays.copyOf(kkt.fields().only(field, x), matrix.columns()));
        return kkt.fields().only(field, kkt.padded(product));
    }
}
