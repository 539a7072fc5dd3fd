package org.costate.form;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.costate.data.GivenData;

/**
 * One component of given data, or one of its derivatives, as a function that an {@link Op#LOOKUP} node applies to a
 * point. The chain rule then gives gradients, rates and shape derivatives alike.
 *
 * @param axis of the derivative, among the data's own axes, or {@link Slot#NONE}
 * @param secondAxis of a second derivative, at least {@code axis}, or {@link Slot#NONE}
 */
public record Lookup(GivenData data, int component, int axis, int secondAxis) {
    /** The value at the position and the time. */
    static Scalar of(GivenData data, int component) {
        return new Lookup(data, component, Slot.NONE, Slot.NONE)
                .of(data.header().axes().stream()
                        .map(axis -> Scalar.of(
                                axis == GivenData.TIME
                                        ? Slot.of(Slot.Kind.TIME, 0, 0)
                                        : Slot.of(Slot.Kind.POSITION, 0, axis)))
                        .toList());
    }

    /** Those that some expressions hold. */
    public static List<Lookup> in(List<Scalar> scalars) {
        return new ExpressionGraph(scalars)
                .nodes().stream()
                        .filter(node -> node.op() == Op.DATA)
                        .map(Scalar::lookup)
                        .toList();
    }

    /** At the coordinates along the data's axes. Generated code calls it, with zeros for the axes that the data lack. */
    public double at(double first, double second, double third, double fourth) {
        return data.value(component, axis, secondAxis, first, second, third, fourth);
    }

    /** With the values of a node's operands, of which the first stands for the data. */
    double at(double[] operands) {
        double[] point = new double[GivenData.TIME + 1];
        System.arraycopy(operands, 1, point, 0, operands.length - 1);
        return at(point[0], point[1], point[2], point[3]);
    }

    public int order() {
        return axis == Slot.NONE ? 0 : secondAxis == Slot.NONE ? 1 : 2;
    }

    /** Whether it is differentiated by time. */
    boolean isRate() {
        return order() > 0 && data.header().axes().get(Math.max(axis, secondAxis)) == GivenData.TIME;
    }

    /** The derivative of a {@link Op#LOOKUP} node, given those of its operands. */
    static Scalar chainRule(Scalar node, List<Scalar> tangents) {
        Lookup lookup = node.operands().get(0).lookup();
        List<Scalar> point = node.operands().subList(1, node.operands().size());
        List<Scalar> terms = new ArrayList<>();
        for (int a = 0; a < point.size(); a++) {
            boolean flat = lookup.isRate() && lookup.data.header().axes().get(a) == GivenData.TIME;
            if (!flat && !tangents.get(1 + a).isZero()) {
                terms.add(lookup.along(a).of(point).times(tangents.get(1 + a)));
            }
        }
        return terms.stream().reduce(Scalar.ZERO, Scalar::plus);
    }

    /** A hash that is the same on every rank. */
    int fingerprint() {
        return ((data.header().name().hashCode() * 31 + component) * 5 + axis) * 5 + secondAxis;
    }

    private Lookup along(int other) {
        if (order() == 2) {
            throw new Mistake("the given field \"" + data.header().name() + "\" has no third derivative");
        }
        return order() == 0
                ? new Lookup(data, component, other, Slot.NONE)
                : new Lookup(data, component, Math.min(axis, other), Math.max(axis, other));
    }

    private Scalar of(List<Scalar> point) {
        return Scalar.apply(
                Op.LOOKUP,
                Stream.concat(Stream.of(Scalar.of(this)), point.stream()).toArray(Scalar[]::new));
    }
}
