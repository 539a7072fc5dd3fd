package org.costate.model;

import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.costate.form.ExpressionGraph;
import org.costate.form.Op;
import org.costate.form.Scalar;
import org.costate.form.Slot;

/**
 * An expression as the sum of its summands that hold a control in time and no state, and of the rest. A factor that holds
 * such a control is not multiplied out, since two rules over time would spoil what cancels in q*(u - 300).
 */
record CostSplit(Scalar cost, Scalar rest) {
    static CostSplit of(Scalar expression, Predicate<Slot> state, Predicate<Slot> controlInTime) {
        ExpressionGraph graph = new ExpressionGraph(List.of(expression));
        Set<Scalar> stateful = graph.holding(state);
        Set<Scalar> controlled = graph.holding(controlInTime);
        return graph.<CostSplit>fold((node, parts) -> {
                    if (controlled.contains(node) && !stateful.contains(node)) {
                        return new CostSplit(node, Scalar.ZERO);
                    }
                    return parts.stream().allMatch(part -> part.cost.isZero())
                            ? new CostSplit(Scalar.ZERO, node)
                            : of(node, parts, factor -> !stateful.contains(factor) && !controlled.contains(factor));
                })
                .get(0);
    }

    /** Whether it has both parts. */
    boolean isProper() {
        return !cost.isZero() && !rest.isZero();
    }

    private static CostSplit of(Scalar node, List<CostSplit> parts, Predicate<Scalar> plain) {
        Op op = node.op();
        if (op == Op.ADD || op == Op.SUBTRACT || op == Op.NEGATE) {
            return new CostSplit(
                    Scalar.apply(op, parts.stream().map(CostSplit::cost).toArray(Scalar[]::new)),
                    Scalar.apply(op, parts.stream().map(CostSplit::rest).toArray(Scalar[]::new)));
        }
        for (int side = 0; side < 2; side++) {
            if ((op == Op.MULTIPLY || (op == Op.DIVIDE && side == 1))
                    && plain.test(node.operands().get(side))) {
                Scalar factor = node.operands().get(side);
                CostSplit other = parts.get(1 - side);
                return new CostSplit(Scalar.apply(op, other.cost, factor), Scalar.apply(op, other.rest, factor));
            }
        }
        return new CostSplit(Scalar.ZERO, node);
    }
}
