package org.costate.space;

/**
 * A field on the owned cells of a part, as a viewer shows it.
 *
 * @param width 1, or the dimension for a vector field
 * @param values {@code width} entries for each place; NaN where the field does not live
 */
public record DisplayField(NodalColumn.Role role, String field, int width, Places places, double[] values) {
    /** Where the values are. */
    public enum Places {
        /** At the part's nodes, for a continuous field. */
        NODES,
        /** One for each owned cell. */
        CELLS,
        /** At node k of each owned cell, which is place {@code cell * part.cells().stride() + k}. */
        CELL_NODES
    }
}
