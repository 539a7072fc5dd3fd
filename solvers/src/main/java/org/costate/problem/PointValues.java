package org.costate.problem;

import java.util.List;

/**
 * A number for each of one rank's points of a pointwise constraint, at each level in time. A steady problem has one level.
 * Most of a multiplier is zero, so a level that is zero throughout may be empty or missing.
 */
public record PointValues(List<double[]> levels) {
    public static final PointValues ZERO = new PointValues(List.of());

    public boolean isZero(int level) {
        return level >= levels.size() || levels.get(level).length == 0;
    }

    public double at(int level, int point) {
        return isZero(level) ? 0 : levels.get(level)[point];
    }
}
