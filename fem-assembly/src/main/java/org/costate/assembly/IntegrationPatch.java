package org.costate.assembly;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntPredicate;
import org.costate.element.FiniteElement;
import org.costate.element.Lanes;
import org.costate.element.Rule;
import org.costate.form.Field;
import org.costate.form.Slot;
import org.costate.mesh.CellType;
import org.costate.space.Space;
import org.jspecify.annotations.Nullable;

/**
 * Owned cells, or the same side of each, that one quadrature rule serves.
 *
 * @param opposite the cell beyond each side, and empty unless the shape has a far side
 */
record IntegrationPatch(Shape shape, int[] cells, int[] opposite) {
    /**
     * What all the cells of a patch have in common.
     *
     * @param side {@link Rule#INTERIOR} for the cells themselves
     * @param point the reference coordinates of a point measure, and otherwise empty
     * @param nodes the element whose nodes are the points of the rule, if they are
     */
    record Shape(
            CellType type,
            int side,
            boolean affine,
            @Nullable FarSide far,
            List<Double> point,
            @Nullable FiniteElement nodes) {
        /** Whether it is this one, without a far side. */
        boolean isPlain(CellType otherType, int otherSide, boolean isAffine) {
            return far == null && type == otherType && side == otherSide && affine == isAffine;
        }
    }

    /**
     * How the cells beyond the sides lie against them.
     *
     * @param vertices see {@link Rule#seenFrom}
     * @param fields those that live there and not on the near side, and so are read from there
     * @param symmetric whether both cells count alike, as under dS, so that the cell size is their mean
     */
    record FarSide(CellType type, int side, List<Integer> vertices, Set<Field> fields, boolean symmetric) {}

    /** At most {@link Lanes#COUNT} of a patch's cells. */
    record Batch(int[] cells, int[] opposite) {
        int lanes() {
            return cells.length;
        }

        int[] on(boolean far) {
            return far ? opposite : cells;
        }
    }

    /** Whether a slot is read from the cell beyond. A field on a surface is, if that cell holds the facet. */
    boolean isFar(Space space, Slot slot) {
        FarSide far = shape.far;
        if (far == null) {
            return false;
        }
        return (slot.side() == Slot.Side.ANY || space.support(slot).isSurface())
                ? far.fields.contains(space.model().field(slot))
                : slot.side() == Slot.Side.FAR;
    }

    /** The side of its own cell on which a slot is read. */
    int side(boolean far) {
        return far ? Objects.requireNonNull(shape.far).side : shape.side;
    }

    /** The cells at the chosen places. */
    IntegrationPatch where(IntPredicate wanted) {
        int[] kept = new int[cells.length];
        int[] beyond = new int[opposite.length];
        int count = 0;
        for (int i = 0; i < cells.length; i++) {
            if (wanted.test(i)) {
                if (beyond.length > 0) {
                    beyond[count] = opposite[i];
                }
                kept[count++] = cells[i];
            }
        }
        return count == cells.length
                ? this
                : new IntegrationPatch(
                        shape, Arrays.copyOf(kept, count), Arrays.copyOf(beyond, Math.min(count, beyond.length)));
    }

    Batch whole() {
        return new Batch(cells, opposite);
    }

    Batch[] batches() {
        Batch[] batches = new Batch[(cells.length + Lanes.COUNT - 1) / Lanes.COUNT];
        Arrays.setAll(batches, b -> new Batch(batch(cells, b), batch(opposite, b)));
        return batches;
    }

    private static int[] batch(int[] all, int b) {
        return Arrays.copyOfRange(
                all, Math.min(all.length, b * Lanes.COUNT), Math.min(all.length, (b + 1) * Lanes.COUNT));
    }
}
