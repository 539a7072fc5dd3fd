package org.costate.results;

import java.io.Serializable;
import java.util.Map;

/**
 * How certain the numbers of a summary are, by the Laplace approximation.
 *
 * @param correlations of each scalar control with each; empty if they are too many, and NaN for one without a deviation
 */
public record Spread(
        Map<String, Interval> scalars, Map<String, Map<String, Double>> correlations, Map<String, Interval> outputs)
        implements Serializable {
    /** A standard deviation, and the ends of the 95% interval. All are NaN for what the data leave undetermined. */
    public record Interval(double sd, double lower, double upper) implements Serializable {
        /** The normal law's 97.5% quantile. */
        private static final double REACH = 1.959963984540054;

        public static Interval around(double value, double sd) {
            return new Interval(sd, value - REACH * sd, value + REACH * sd);
        }
    }
}
