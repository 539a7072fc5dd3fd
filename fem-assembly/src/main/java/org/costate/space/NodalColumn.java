package org.costate.space;

import java.util.Arrays;

/**
 * One field at the rows of a {@link NodalTable}.
 *
 * @param extra the name of the extra control vector that this is a piece of, and otherwise empty
 * @param width 1, or the dimension for a vector field
 * @param values {@code width} entries for each row; NaN where the field has no unknown and no value
 */
public record NodalColumn(Role role, String field, String extra, int width, double[] values) {
    /** The same with more rows, at which it has no value. */
    public NodalColumn padded(int rows) {
        double[] more = Arrays.copyOf(values, rows * width);
        Arrays.fill(more, values.length, more.length, Double.NaN);
        return new NodalColumn(role, field, extra, width, more);
    }

    /** Which vector of an iterate a column comes from. */
    public enum Role {
        STATE,
        CONTROL,
        MULTIPLIER,
        EXTRA,
        /** The multiplier of a pointwise constraint, with a component for each level in time. */
        CONSTRAINT;

        public boolean isMultiplier() {
            return this == MULTIPLIER || this == CONSTRAINT;
        }
    }
}
