package org.costate.model;

import java.io.Serializable;

/**
 * What a reading costs, as a function ρ of its misfit r in standard deviations.
 *
 * @param parameter the misfit beyond which Huber's loss is linear, or Student's degrees of freedom
 */
public record Loss(Kind kind, double parameter) implements Serializable {
    public static final Loss SQUARED = new Loss(Kind.SQUARED, 0);

    public enum Kind {
        /** r²/2. */
        SQUARED(0),
        /** r²/2 up to k, and k (|r| - k/2) beyond. The usual k keeps 95% of the efficiency for normal noise. */
        HUBER(1.345),
        /** (ν + 1)/2 log(1 + r²/ν), the negative logarithm of Student's density. */
        STUDENT(4);

        private final double usual;

        Kind(double usual) {
            this.usual = usual;
        }

        /** The default parameter. */
        public double usual() {
            return usual;
        }
    }

    public double value(double r) {
        return switch (kind) {
            case SQUARED -> r * r / 2;
            case HUBER -> Math.abs(r) <= parameter ? r * r / 2 : parameter * (Math.abs(r) - parameter / 2);
            case STUDENT -> (parameter + 1) / 2 * Math.log1p(r * r / parameter);
        };
    }

    /** ρ'(r) / r, which is positive. */
    public double weight(double r) {
        return switch (kind) {
            case SQUARED -> 1;
            case HUBER -> Math.abs(r) <= parameter ? 1 : parameter / Math.abs(r);
            case STUDENT -> (parameter + 1) / (parameter + r * r);
        };
    }

    /** ρ''(r). */
    public double curvature(double r) {
        return switch (kind) {
            case SQUARED -> 1;
            case HUBER -> Math.abs(r) <= parameter ? 1 : 0;
            case STUDENT -> weight(r) * (parameter - r * r) / (parameter + r * r);
        };
    }
}
