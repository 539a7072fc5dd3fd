package org.costate.optimise.mma;

import java.util.Arrays;
import java.util.List;
import org.costate.comm.Communicator;
import org.costate.linalg.Rounding;

/**
 * The convex, separable model of one step. With σ for the distance of the asymptotes, a function with the slope g changes
 * with the step d by the sum of
 *
 * <pre>g⁺ d / (1 - d/σ) - g⁻ d / (1 + d/σ)</pre>
 *
 * over the controls, where g⁺ and g⁻ are the positive and negative parts of g. The objective's model also has the term
 * ρ w d² / (1 - d²/σ²), which makes it strictly convex and shortens the step.
 *
 * @param slope of the objective
 * @param damping ρ w
 * @param least the lowest step of each control, within its bound and short of its asymptote
 * @param most the highest
 */
record Subproblem(
        Communicator comm,
        double[] slope,
        double[] damping,
        double[] distance,
        double[] least,
        double[] most,
        List<Row> rows) {

    /** Newton's method on one control doubles its digits in each iteration, and bisection gains one bit. */
    private static final int MOST_ITERATIONS = 60;

    /**
     * The condition that {@code excess} plus its change is at most zero, or exactly zero if its multiplier may be negative.
     *
     * @param linear whether its model is linear. A convex model of a condition with two sides would allow no step
     * @param leastMultiplier zero or negative
     * @param mostMultiplier the price at which the condition is given up, so that the subproblem always has a solution
     */
    record Row(double excess, double[] slope, boolean linear, double leastMultiplier, double mostMultiplier) {}

    /**
     * The step that minimises the model's Lagrangian for some multipliers.
     *
     * @param change of that Lagrangian, which is never positive
     * @param excess the model of each row after the step: the gradient of the dual function
     * @param terms the magnitudes that each excess sums
     * @param curvature minus the dual function's Hessian, column by column
     */
    record Minimum(
            double[] multipliers, double[] step, double change, double[] excess, double[] terms, double[] curvature) {}

    /** Collective. */
    Minimum minimum(double[] multipliers) {
        int m = rows.size();
        double[] step = new double[slope.length];
        double[] sums = new double[1 + 2 * m + m * m];
        double[] slopes = new double[m];
        for (int j = 0; j < step.length; j++) {
            double sigma = distance[j];
            double p = Math.max(slope[j], 0) + damping[j] * sigma / 2;
            double q = Math.max(-slope[j], 0) + damping[j] * sigma / 2;
            double c = 0;
            for (int i = 0; i < m; i++) {
                double pull = multipliers[i] * rows.get(i).slope[j];
                if (rows.get(i).linear) {
                    c += pull;
                } else {
                    p += Math.max(pull, 0);
                    q += Math.max(-pull, 0);
                }
            }
            double d = minimiser(p, q, c, sigma, least[j], most[j]);
            double up = 1 / (1 - d / sigma);
            double down = 1 / (1 + d / sigma);
            step[j] = d;
            sums[0] += d * (p * up - q * down + c);
            for (int i = 0; i < m; i++) {
                double g = rows.get(i).slope[j];
                double pole = rows.get(i).linear ? 1 : g > 0 ? up : down;
                sums[1 + i] += g * d * pole;
                sums[1 + m + i] += Math.abs(g * d * pole);
                slopes[i] = g * pole * pole;
            }
            if (d > least[j] && d < most[j]) {
                double second = 2 * (p * up * up * up + q * down * down * down) / sigma;
                for (int k = 0; k < m * m; k++) {
                    sums[1 + 2 * m + k] += slopes[k / m] * slopes[k % m] / second;
                }
            }
        }
        comm.sum(sums);
        double[] excess = new double[m];
        double[] terms = new double[m];
        for (int i = 0; i < m; i++) {
            excess[i] = rows.get(i).excess + sums[1 + i];
            terms[i] = Math.abs(rows.get(i).excess) + sums[1 + m + i];
        }
        return new Minimum(multipliers, step, sums[0], excess, terms, Arrays.copyOfRange(sums, 1 + 2 * m, sums.length));
    }

    /** Where p / (1 - d/σ)² - q / (1 + d/σ)² + c, which rises with d, is zero, or else the nearer limit. */
    private static double minimiser(double p, double q, double c, double sigma, double least, double most) {
        double roots = Math.sqrt(p) + Math.sqrt(q);
        double d = Math.max(least, Math.min(most, sigma * (q - p) / (roots * roots)));
        if (c == 0) {
            return d;
        }
        if (derivative(p, q, c, least / sigma) >= 0) {
            return least;
        }
        if (derivative(p, q, c, most / sigma) <= 0) {
            return most;
        }
        double low = least;
        double high = most;
        d = 0;
        for (int k = 0; k < MOST_ITERATIONS; k++) {
            double first = derivative(p, q, c, d / sigma);
            double up = 1 / (1 - d / sigma);
            double down = 1 / (1 + d / sigma);
            double next = d - first * sigma / (2 * (p * up * up * up + q * down * down * down));
            if (Math.abs(next - d) <= Rounding.LEVEL * sigma) {
                return Math.max(least, Math.min(most, next));
            }
            low = first < 0 ? d : low;
            high = first < 0 ? high : d;
            d = next > low && next < high ? next : (low + high) / 2;
        }
        return d;
    }

    private static double derivative(double p, double q, double c, double share) {
        return p / ((1 - share) * (1 - share)) - q / ((1 + share) * (1 + share)) + c;
    }
}
