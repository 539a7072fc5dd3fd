package org.costate.model;

import java.io.Serializable;
import org.apache.commons.math3.special.Erf;

/**
 * The distribution of a random parameter.
 *
 * @param first the mean, the mean of the logarithm, or the lower end
 * @param second the standard deviation, that of the logarithm, or the upper end
 */
public record Law(Kind kind, double first, double second) implements Serializable {
    public enum Kind {
        NORMAL,
        LOGNORMAL,
        UNIFORM
    }

    /** The value below which a draw falls with this probability. */
    public double quantile(double probability) {
        return switch (kind) {
            case NORMAL -> first + second * standardNormal(probability);
            case LOGNORMAL -> Math.exp(first + second * standardNormal(probability));
            case UNIFORM -> first + probability * (second - first);
        };
    }

    /** The quantile of the normal distribution with mean 0 and deviation 1. */
    public static double standardNormal(double probability) {
        return Math.sqrt(2) * Erf.erfInv(2 * probability - 1);
    }
}
