package org.costate.space;

/**
 * One field at the rows of a {@link NodalTable}.
 *
 * @param extra the name of the extra control vector that this is a piece of, and otherwise empty
 * @param width 1, or the dimension for a vector field
 * @param values {@code width} entries for each row; NaN where the field has no unknown and no value
 */
public record NodalColumn(Role role, String field, String extra, int width, double[] values) {
    /** Which vector of an iterate a column comes from. */
    public enum Role {
        STATE,
        CONTROL,
        MULTIPLIER,
        EXTRA
    }
}
