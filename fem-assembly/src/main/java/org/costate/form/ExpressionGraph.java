package org.costate.form;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;

/** The nodes below some roots, each after its operands. Nothing here recurses, so depth is no limit. */
public final class ExpressionGraph {
    private final List<Scalar> roots;
    private final List<Scalar> nodes = new ArrayList<>();
    private final Map<Scalar, Integer> positions = new HashMap<>();

    public ExpressionGraph(List<Scalar> roots) {
        this.roots = roots;
        Deque<Scalar> pending = new ArrayDeque<>();
        for (Scalar root : roots) {
            pending.push(root);
            while (!pending.isEmpty()) {
                Scalar node = pending.element();
                int before = pending.size();
                for (int i = node.operands().size() - 1; i >= 0; i--) {
                    if (!positions.containsKey(node.operands().get(i))) {
                        pending.push(node.operands().get(i));
                    }
                }
                if (pending.size() == before && positions.putIfAbsent(pending.pop(), nodes.size()) == null) {
                    nodes.add(node);
                }
            }
        }
    }

    public List<Scalar> nodes() {
        return nodes;
    }

    public List<Slot> slots() {
        return nodes.stream()
                .filter(node -> node.op() == Op.SLOT)
                .map(Scalar::slot)
                .sorted()
                .toList();
    }

    /** The nodes that depend on one of some slots. */
    public Set<Scalar> holding(Predicate<Slot> wanted) {
        Set<Scalar> found = new HashSet<>();
        for (Scalar node : nodes) {
            if (node.op() == Op.SLOT
                    ? wanted.test(node.slot())
                    : node.operands().stream().anyMatch(found::contains)) {
                found.add(node);
            }
        }
        return found;
    }

    List<Scalar> roots() {
        return roots;
    }

    /** Where a node is among {@link #nodes}. */
    int position(Scalar node) {
        return Objects.requireNonNull(positions.get(node));
    }

    /** Gives each node a result that is made from its operands' results, and returns those of the roots. */
    public <T> List<T> fold(BiFunction<Scalar, List<T>, T> rule) {
        List<T> results = new ArrayList<>(nodes.size());
        for (Scalar node : nodes) {
            results.add(rule.apply(node, select(results, node.operands())));
        }
        return select(results, roots);
    }

    /** The roots' values at one point, without compiling them. */
    public double[] values(ToDoubleFunction<Slot> inputs) {
        return this.<Double>fold((node, operands) -> switch (node.op()) {
                    case CONSTANT -> node.constant();
                    case SLOT -> inputs.applyAsDouble(node.slot());
                    case DATA -> 0.0;
                    case LOOKUP -> node.operands().get(0).lookup().at(unboxed(operands));
                    default -> node.op().apply(unboxed(operands));
                })
                .stream()
                .mapToDouble(Double::doubleValue)
                .toArray();
    }

    List<Scalar> substitute(Function<Slot, Scalar> replacement) {
        return fold((node, operands) -> switch (node.op()) {
            case CONSTANT, DATA -> node;
            case SLOT -> replacement.apply(node.slot());
            default -> Algebra.apply(node.op(), operands.toArray(Scalar[]::new));
        });
    }

    private static double[] unboxed(List<Double> numbers) {
        return numbers.stream().mapToDouble(Double::doubleValue).toArray();
    }

    private <T> List<T> select(List<T> results, List<Scalar> wanted) {
        List<T> selected = new ArrayList<>(wanted.size());
        for (Scalar node : wanted) {
            selected.add(results.get(position(node)));
        }
        return selected;
    }
}
