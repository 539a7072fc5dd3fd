package org.costate.assembly;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.costate.element.Lanes;
import org.costate.mesh.CellType;

/**
 * Owned cells, or the same side of each, that one quadrature rule serves.
 *
 * @param side {@link org.costate.element.Rule#INTERIOR} for the cells themselves
 */
record IntegrationPatch(CellType type, int side, boolean affine, int[] cells) {
    IntegrationPatch where(IntPredicate wanted) {
        return new IntegrationPatch(
                type, side, affine, Arrays.stream(cells).filter(wanted).toArray());
    }

    int[][] batches() {
        int[][] batches = new int[(cells.length + Lanes.COUNT - 1) / Lanes.COUNT][];
        Arrays.setAll(
                batches,
                b -> Arrays.copyOfRange(cells, b * Lanes.COUNT, Math.min(cells.length, (b + 1) * Lanes.COUNT)));
        return batches;
    }
}
