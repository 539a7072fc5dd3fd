package org.costate.optimise.mma;

import java.util.Map;
import org.costate.linalg.Vectors;

/**
 * The poles of the approximations, which lie at equal distances on both sides of each control. They close in on one that
 * oscillates, and move away from one that keeps its direction. Lengths are shares of the room between the bounds.
 *
 * @param move the last step
 */
record Asymptotes(double[] distance, double[] move) {
    private static final String DISTANCE = "mma_asymptote";
    private static final String MOVE = "mma_move";

    // These four are Svanberg's (2002).
    private static final double FIRST = 0.5;
    private static final double WIDENING = 1.2;
    private static final double NARROWING = 0.7;
    private static final double FARTHEST = 10;

    /** An approximation's curvature is its slope over the distance, so this must be small beside a sharp projection's width. */
    private static final double NEAREST = 1e-3;

    static Asymptotes first(int size) {
        return new Asymptotes(Vectors.constant(size, FIRST), new double[size]);
    }

    /** The stored ones, if there are any. */
    static Asymptotes from(Map<String, double[]> extras, int size) {
        double[] distance = extras.get(DISTANCE);
        double[] move = extras.get(MOVE);
        return distance == null || move == null ? first(size) : new Asymptotes(distance, move);
    }

    Map<String, double[]> extras() {
        return Map.of(DISTANCE, distance, MOVE, move);
    }

    Asymptotes after(double[] step) {
        double[] next = new double[step.length];
        for (int j = 0; j < next.length; j++) {
            double trend = step[j] * move[j];
            double factor = trend > 0 ? WIDENING : trend < 0 ? NARROWING : 1;
            next[j] = Math.max(NEAREST, Math.min(FARTHEST, factor * distance[j]));
        }
        return new Asymptotes(next, step);
    }
}
