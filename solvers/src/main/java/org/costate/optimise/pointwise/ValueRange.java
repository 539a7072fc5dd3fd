package org.costate.optimise.pointwise;

import java.util.Optional;
import org.costate.comm.Communicator;
import org.costate.problem.PointwiseConstraints;
import org.costate.team.Memory;

/** The least and the greatest value that a pointwise constraint's g takes at an iterate. */
public record ValueRange(double least, double greatest) {
    public static final ValueRange EMPTY = new ValueRange(Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY);

    /** A g that is nearly zero beside its range, or nearly constant beside its size, is measured against this share of that. */
    private static final double LEAST_SHARE = 1e-3;

    /** That of the first guess, if it is stored. */
    public static Optional<ValueRange> recall(Memory memory, int constraint) {
        return memory.has("pointwise_least_" + constraint)
                ? Optional.of(new ValueRange(
                        memory.get("pointwise_least_" + constraint, 0),
                        memory.get("pointwise_greatest_" + constraint, 0)))
                : Optional.empty();
    }

    public Memory into(Memory memory, int constraint) {
        return memory.with("pointwise_least_" + constraint, least).with("pointwise_greatest_" + constraint, greatest);
    }

    /** With the values of a level. */
    public ValueRange with(PointwiseConstraints.Level level) {
        double low = least;
        double high = greatest;
        for (int i = 0; i < level.values().length; i++) {
            if (level.measures()[i] > 0) {
                low = Math.min(low, level.values()[i]);
                high = Math.max(high, level.values()[i]);
            }
        }
        return new ValueRange(low, high);
    }

    /** Collective. */
    public ValueRange onAllRanks(Communicator comm) {
        double[] extremes = comm.max(new double[] {-least, greatest});
        return new ValueRange(-extremes[0], extremes[1]);
    }

    /**
     * What a violation is compared with: the size of g, unless g varies by only a small part of that, as a temperature in
     * kelvins does. The first guess counts towards that range, since g may be constant at the optimum.
     */
    public double scale(ValueRange first) {
        double range = Math.max(first.greatest, greatest) - Math.min(first.least, least);
        double size = Math.max(Math.abs(least), Math.abs(greatest));
        return Math.max(Math.min(range, size), LEAST_SHARE * Math.max(range, size));
    }
}
