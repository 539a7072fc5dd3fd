package org.costate.optimise.kkt;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;
import org.costate.linalg.dense.DenseLu;
import org.costate.problem.Gradient;

/**
 * Extends an approximate inverse P of the KKT matrix without its constraints to [K Gᵀ; G -D], by the Schur complement G P
 * Gᵀ + D. That takes one application of P for each constraint, once.
 */
public final class BorderedInverse implements UnaryOperator<KktVector> {
    private final KktPoint point;
    private final UnaryOperator<KktVector> inner;
    private final List<KktVector> responses = new ArrayList<>();
    private final LinearOperator complementInverse;

    /** Collective. */
    public BorderedInverse(KktPoint point, UnaryOperator<KktVector> inner) {
        this.point = point;
        this.inner = inner;
        int count = point.constraintMultipliers().length;
        double[] complement = new double[count * count];
        double[] magnitudes = new double[count];
        for (int k = 0; k < count; k++) {
            Gradient gradient = point.linearisation().constraintGradient(k);
            responses.add(inner.apply(new KktVector(
                    gradient.state(), gradient.control(), new double[gradient.state().length], new double[count])));
            double[] column = KktMatrix.constraintChange(point, responses.get(k));
            column[k] += point.compliance()[k];
            magnitudes[k] = column[k] == 0 ? 1 : Math.abs(column[k]);
            System.arraycopy(column, 0, complement, k * count, count);
        }
        complementInverse = new DenseLu(complement, magnitudes);
    }

    @Override
    public KktVector apply(KktVector r) {
        KktVector x = inner.apply(r);
        if (responses.isEmpty()) {
            return x;
        }
        double[] mu = complementInverse.times(Vectors.plus(KktMatrix.constraintChange(point, x), -1, r.constraint()));
        for (int k = 0; k < mu.length; k++) {
            Vectors.add(x.state(), -mu[k], responses.get(k).state());
            Vectors.add(x.control(), -mu[k], responses.get(k).control());
            Vectors.add(x.multiplier(), -mu[k], responses.get(k).multiplier());
        }
        return new KktVector(x.state(), x.control(), x.multiplier(), mu);
    }
}
