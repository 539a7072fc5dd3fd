package org.costate.optimise.mma;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.linalg.Vectors;
import org.costate.linalg.dense.DenseLu;
import org.costate.optimise.mma.Subproblem.Minimum;
import org.costate.optimise.mma.Subproblem.Row;

/**
 * Solves a subproblem through its dual, a concave function of the few multipliers, by Newton's method on those that are
 * off their limits. Every rank takes the same steps, and only sums over the controls travel.
 */
record DualAscent(Subproblem subproblem) {
    /** Of a row's excess beside its terms. Those shrink with the step, so this does not limit the method's accuracy. */
    private static final double TOLERANCE = 1e-9;

    /**
     * The dual function is linear wherever all controls are at their limits. This share of the curvature that would take a
     * multiplier across its whole range keeps Newton's step finite there.
     */
    private static final double SHIFT = 1e-3;

    /** Rows may be parallel, as the two sides of one constraint are. */
    private static final double RELATIVE_SHIFT = 1e-10;

    /** A line search ends when the slope has fallen to this share. */
    private static final double FLAT = 0.1;

    private static final int MOST_STEPS = 100;
    private static final int MOST_TRIALS = 60;

    /** Collective. If rounding ends the ascent early the step is still a fair one, and the outer iteration judges it. */
    Minimum solve(double[] guess) {
        Minimum at = subproblem.minimum(within(guess));
        for (int k = 0; k < MOST_STEPS && !solved(at); k++) {
            Minimum next = search(at, direction(at));
            if (Arrays.equals(next.multipliers(), at.multipliers())) {
                break;
            }
            at = next;
        }
        return at;
    }

    private boolean solved(Minimum at) {
        return IntStream.range(0, rows().size())
                .allMatch(i -> blocked(at, i, at.excess()[i]) || Math.abs(at.excess()[i]) <= TOLERANCE * at.terms()[i]);
    }

    private boolean blocked(Minimum at, int i, double direction) {
        return direction > 0
                ? at.multipliers()[i] >= rows().get(i).mostMultiplier()
                : direction < 0 && at.multipliers()[i] <= rows().get(i).leastMultiplier();
    }

    /** Newton's, without the multipliers that it or the gradient would take beyond their limits. */
    private double[] direction(Minimum at) {
        int[] free = IntStream.range(0, rows().size())
                .filter(i -> at.terms()[i] > 0 && !blocked(at, i, at.excess()[i]))
                .toArray();
        while (true) {
            double[] direction = newton(at, free);
            int[] open = Arrays.stream(free)
                    .filter(i -> !blocked(at, i, direction[i]))
                    .toArray();
            if (open.length == free.length) {
                return direction;
            }
            free = open;
        }
    }

    private double[] newton(Minimum at, int[] free) {
        int m = rows().size();
        int n = free.length;
        double[] matrix = new double[n * n];
        Arrays.setAll(matrix, k -> at.curvature()[free[k / n] * m + free[k % n]]);
        double[] diagonal = new double[n];
        for (int k = 0; k < n; k++) {
            int i = free[k];
            diagonal[k] = (1 + RELATIVE_SHIFT) * matrix[k * (n + 1)]
                    + SHIFT * at.terms()[i] / rows().get(i).mostMultiplier();
            matrix[k * (n + 1)] = diagonal[k];
        }
        double[] gradient = Arrays.stream(free).mapToDouble(i -> at.excess()[i]).toArray();
        double[] solution =
                n == 1 ? new double[] {gradient[0] / diagonal[0]} : new DenseLu(matrix, diagonal).times(gradient);
        double[] direction = new double[m];
        for (int k = 0; k < n; k++) {
            direction[free[k]] = solution[k];
        }
        return direction;
    }

    /** Bisection on the slope, which falls along the line. The dual function never falls. */
    private Minimum search(Minimum from, double[] direction) {
        double first = Vectors.localDot(from.excess(), direction);
        if (!(first > 0)) {
            return from;
        }
        double high = IntStream.range(0, direction.length)
                .mapToDouble(i -> room(from, direction, i))
                .reduce(1, Math::min);
        double low = 0;
        double length = high;
        Minimum best = from;
        for (int trial = 0; trial < MOST_TRIALS; trial++) {
            Minimum at = subproblem.minimum(moved(from, direction, length));
            double slope = Vectors.localDot(at.excess(), direction);
            if (slope >= 0 && (trial == 0 || slope <= FLAT * first)) {
                return at;
            }
            if (slope < 0 && -slope <= FLAT * first && gains(from, at)) {
                return at;
            }
            if (slope >= 0) {
                low = length;
                best = at;
            } else {
                high = length;
            }
            length = (low + high) / 2;
        }
        return best;
    }

    /** Whether the dual function is higher at the second point. */
    private boolean gains(Minimum from, Minimum to) {
        double gain = to.change() - from.change();
        for (int i = 0; i < rows().size(); i++) {
            gain += (to.multipliers()[i] - from.multipliers()[i])
                    * rows().get(i).excess();
        }
        return gain >= 0;
    }

    /** A multiplier that reaches its limit gets exactly that value. */
    private double[] moved(Minimum from, double[] direction, double length) {
        double[] moved = new double[direction.length];
        Arrays.setAll(
                moved,
                i -> length >= room(from, direction, i)
                        ? limit(direction, i)
                        : from.multipliers()[i] + length * direction[i]);
        return within(moved);
    }

    private double room(Minimum from, double[] direction, int i) {
        return direction[i] == 0
                ? Double.POSITIVE_INFINITY
                : (limit(direction, i) - from.multipliers()[i]) / direction[i];
    }

    private double limit(double[] direction, int i) {
        return direction[i] > 0 ? rows().get(i).mostMultiplier() : rows().get(i).leastMultiplier();
    }

    private double[] within(double[] multipliers) {
        double[] within = new double[multipliers.length];
        Arrays.setAll(
                within,
                i -> Math.max(
                        rows().get(i).leastMultiplier(), Math.min(rows().get(i).mostMultiplier(), multipliers[i])));
        return within;
    }

    private List<Row> rows() {
        return subproblem.rows();
    }
}
