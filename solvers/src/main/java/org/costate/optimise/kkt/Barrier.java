package org.costate.optimise.kkt;

/**
 * Values strictly between their limits, with the limits' multipliers z: the state of a primal-dual interior-point
 * method whose barrier is -τ Σ w log(distance). A value with equal limits is held at them. Sums are over this rank's
 * values.
 *
 * @param limits the lower and the upper ones
 * @param duals z for each of those, and zero where there is no limit
 */
public record Barrier(double[][] limits, double[] weights, double[] values, double[][] duals) {
    /** How far a multiplier may stray from τ w / distance. */
    private static final double SPREAD = 1e8;

    /** On the central path of τ. */
    public static Barrier centred(double[] lower, double[] upper, double[] weights, double[] values, double tau) {
        Barrier barrier = new Barrier(new double[][] {lower, upper}, weights, values, new double[2][values.length]);
        barrier.forEachLimit((side, i, distance) -> barrier.duals[side][i] = tau * weights[i] / distance);
        return barrier;
    }

    public boolean held(int i) {
        return limits[0][i] == limits[1][i];
    }

    public double value(double tau) {
        return sum((side, i, distance) -> -tau * weights[i] * Math.log(distance));
    }

    /** Σ w over the limits. */
    public double weight() {
        return sum((side, i, distance) -> weights[i]);
    }

    /** Σ z · distance, which is τ Σ w on the central path. */
    public double gap() {
        return sum((side, i, distance) -> duals[side][i] * distance);
    }

    public double[] gradient(double tau) {
        double[] gradient = new double[values.length];
        forEachLimit((side, i, distance) -> gradient[i] -= sign(side) * tau * weights[i] / distance);
        return gradient;
    }

    /** The diagonal Σ = z / distance that eliminating the multipliers adds to the Hessian. */
    public double[] curvature() {
        double[] curvature = new double[values.length];
        forEachLimit((side, i, distance) -> curvature[i] += duals[side][i] / distance);
        return curvature;
    }

    /** The multiple of a step that reaches the first limit. */
    public double reach(double[] step) {
        double[] reach = {Double.POSITIVE_INFINITY};
        forEachLimit((side, i, distance) -> {
            if (sign(side) * step[i] < 0) {
                reach[0] = Math.min(reach[0], distance / Math.abs(step[i]));
            }
        });
        return reach[0];
    }

    /** At new values, with Newton's update of z · distance = τ w, kept positive one multiplier at a time. */
    public Barrier moved(double[] next, double tau) {
        Barrier moved = new Barrier(limits, weights, next, new double[2][values.length]);
        forEachLimit((side, i, distance) -> {
            double dual = duals[side][i];
            double reached = moved.distance(side, i);
            double newton = (tau * weights[i] - dual * (reached - distance)) / distance;
            double central = tau * weights[i] / reached;
            moved.duals[side][i] = Math.min(SPREAD * central, Math.max(newton, Math.min(dual, central)));
        });
        return moved;
    }

    /** The distance to the limit that a gradient pushes value i towards. */
    public double room(int i, double gradient) {
        return distance(gradient > 0 ? 0 : 1, i);
    }

    private interface Visit {
        void at(int side, int i, double distance);
    }

    private interface Term {
        double at(int side, int i, double distance);
    }

    private void forEachLimit(Visit visit) {
        for (int side = 0; side < 2; side++) {
            double[] own = limits[side];
            for (int i = 0; i < own.length; i++) {
                if (Double.isFinite(own[i]) && !held(i)) {
                    visit.at(side, i, distance(side, i));
                }
            }
        }
    }

    private double sum(Term term) {
        double[] sum = {0};
        forEachLimit((side, i, distance) -> sum[0] += term.at(side, i, distance));
        return sum[0];
    }

    private double distance(int side, int i) {
        return Math.max(sign(side) * (values[i] - limits[side][i]), Math.ulp(limits[side][i]));
    }

    private static int sign(int side) {
        return 1 - 2 * side;
    }
}
