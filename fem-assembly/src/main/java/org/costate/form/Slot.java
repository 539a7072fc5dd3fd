package org.costate.form;

import java.util.Comparator;

/**
 * One number that is known at a point, and an input of a kernel: a component of a field or of one of its derivatives,
 * a coordinate, and so on.
 *
 * @param index the field's position among the states, the controls or the given fields; a test function has its state's
 * @param component of a vector field, an array of scalar controls, the position or the normal, and otherwise 0
 * @param direction of the derivative in physical space, or {@link #NONE}
 * @param secondDirection of a second derivative, at least {@code direction}, or {@link #NONE}
 * @param timeOrder 0, 1 for dt or 2 for dtt, and beyond those the levels of a {@link DifferenceFormula}
 * @param side of an interior facet
 */
public record Slot(Kind kind, int index, int component, int direction, int secondDirection, int timeOrder, Side side)
        implements Comparable<Slot> {
    public static final int NONE = -1;

    private static final Comparator<Slot> ORDER = Comparator.comparing(Slot::kind)
            .thenComparingInt(Slot::index)
            .thenComparing(Slot::side)
            .thenComparingInt(Slot::timeOrder)
            .thenComparingInt(Slot::component)
            .thenComparingInt(Slot::secondDirection)
            .thenComparingInt(Slot::direction);

    public enum Kind {
        STATE,
        /** A control field, or a scalar control, which has no derivatives. */
        CONTROL,
        /** A test function. In a Lagrangian it stands for the state's multiplier. */
        TEST,
        /** The change of a state in a directional derivative. */
        STATE_STEP,
        CONTROL_STEP,
        TEST_STEP,
        GIVEN,
        POSITION,
        NORMAL,
        /** The cell's longest edge. */
        CELL_SIZE,
        TIME,
        /** A factor of the Lagrangian: index 0 weighs the objective, and 1 + k constraint k. */
        WEIGHT,
        /** The value of an integral, or another number that a {@link Formula} gives. */
        RESULT,
        /** A measure over the experiments. The component counts them. */
        RISK,
        /** 1 in some regions of the mesh and 0 elsewhere. The index counts the distinct uses of {@code inside}. */
        INSIDE,
        /** A coefficient of a pointwise constraint's term in the objective, which is a field at that constraint's points. */
        PENALTY
    }

    /** The cell from which a value on a facet is taken. */
    public enum Side {
        /** Either, for what is continuous, and for all that is not on an interior facet. */
        ANY,
        /** The one that the normal points away from. */
        NEAR,
        FAR
    }

    /** The slot of a value, with no derivative. */
    public static Slot of(Kind kind, int index, int component) {
        return new Slot(kind, index, component, NONE, NONE, 0, Side.ANY);
    }

    public boolean is(Kind wanted) {
        return kind == wanted;
    }

    /** Whether the other is this slot, or this slot taken from one side of a facet. */
    public boolean includes(Slot other) {
        return equals(other) || (side == Side.ANY && other.side != Side.ANY && equals(other.on(Side.ANY)));
    }

    public boolean isStateOrControl() {
        return kind == Kind.STATE || kind == Kind.CONTROL;
    }

    /** The number of derivatives in space. */
    public int spaceOrder() {
        return direction == NONE ? 0 : secondDirection == NONE ? 1 : 2;
    }

    /** The same derivative of the same component, of another kind of field. */
    public Slot as(Kind other) {
        return new Slot(other, index, component, direction, secondDirection, timeOrder, side);
    }

    /** The slot of this one's change in a directional derivative. */
    public Slot step() {
        return switch (kind) {
            case STATE -> as(Kind.STATE_STEP);
            case CONTROL -> as(Kind.CONTROL_STEP);
            case TEST -> as(Kind.TEST_STEP);
            default -> throw new IllegalArgumentException(this + " is no unknown");
        };
    }

    public Slot withTimeOrder(int order) {
        return new Slot(kind, index, component, direction, secondDirection, order, side);
    }

    public Slot on(Side other) {
        return new Slot(kind, index, component, direction, secondDirection, timeOrder, other);
    }

    /** One more derivative in space. */
    public Slot along(int axis) {
        return direction == NONE
                ? new Slot(kind, index, component, axis, NONE, timeOrder, side)
                : new Slot(
                        kind, index, component, Math.min(axis, direction), Math.max(axis, direction), timeOrder, side);
    }

    /** By kind, field, side, time order and component, and then the value before the first and the second derivatives. */
    @Override
    public int compareTo(Slot other) {
        return ORDER.compare(this, other);
    }

    /** A hash that, unlike an enum's, is the same in every JVM. */
    int fingerprint() {
        return ((((kind.ordinal() * 257 + index) * 5 + component) * 5 + direction) * 5 + secondDirection) * 5
                + timeOrder
                + (side.ordinal() << 28);
    }
}
