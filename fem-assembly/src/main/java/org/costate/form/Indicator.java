package org.costate.form;

import static org.costate.form.Scalar.ONE;
import static org.costate.form.Scalar.ZERO;

import java.util.List;

/** Where in space an expression can be other than zero, whatever the unknowns and the time. */
public final class Indicator {
    /**
     * @param known whether the node depends on the mesh and the given fields alone
     * @param piecewise whether it holds a choice or a given field, without which it vanishes on no open set
     */
    private record Traits(Scalar indicator, boolean known, boolean piecewise) {}

    private Indicator() {}

    /** An expression of the mesh and the given fields that is 0 only where the scalar always is, and otherwise 1. */
    public static Scalar of(Scalar scalar) {
        return new ExpressionGraph(List.of(scalar))
                .fold(Indicator::traits)
                .get(0)
                .indicator();
    }

    private static Traits traits(Scalar node, List<Traits> parts) {
        boolean known =
                node.op() == Op.SLOT ? isKnown(node.slot()) : parts.stream().allMatch(Traits::known);
        boolean piecewise = switch (node.op()) {
            case IF_LESS, IF_EQUAL, MIN, MAX, ABS, LOOKUP -> true;
            case SLOT -> node.slot().is(Slot.Kind.GIVEN) || node.slot().is(Slot.Kind.INSIDE);
            default -> parts.stream().anyMatch(Traits::piecewise);
        };
        Scalar indicator =
                known && piecewise ? Scalar.apply(Op.IF_EQUAL, node, ZERO, ZERO, ONE) : fromOperands(node, parts);
        return new Traits(indicator, known, piecewise);
    }

    private static Scalar fromOperands(Scalar node, List<Traits> parts) {
        List<Scalar> v = node.operands();
        List<Scalar> in = parts.stream().map(Traits::indicator).toList();
        return switch (node.op()) {
            case CONSTANT -> node.isZero() ? ZERO : ONE;
            case SLOT, EXP, LOG, COS, DATA, LOOKUP -> ONE;
            case ADD, SUBTRACT, MIN, MAX -> either(in.get(0), in.get(1));
            case MULTIPLY -> in.get(0).times(in.get(1));
            case DIVIDE, NEGATE, SQRT, SIN, TANH, ABS -> in.get(0);
            case POWER -> v.get(1).isConstant() && v.get(1).constant() > 0 ? in.get(0) : ONE;
            case IF_LESS, IF_EQUAL ->
                parts.get(0).known() && parts.get(1).known() && !in.get(2).equals(in.get(3))
                        ? Scalar.apply(node.op(), v.get(0), v.get(1), in.get(2), in.get(3))
                        : either(in.get(2), in.get(3));
        };
    }

    private static Scalar either(Scalar a, Scalar b) {
        return a.equals(ONE) || b.isZero() || a.equals(b)
                ? a
                : b.equals(ONE) || a.isZero() ? b : Scalar.apply(Op.MAX, a, b);
    }

    private static boolean isKnown(Slot slot) {
        return switch (slot.kind()) {
            case POSITION, NORMAL, CELL_SIZE, GIVEN, INSIDE -> true;
            default -> false;
        };
    }
}
