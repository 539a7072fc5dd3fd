package org.costate.form;

import static org.costate.form.Algebra.apply;
import static org.costate.form.Scalar.ONE;
import static org.costate.form.Scalar.ZERO;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * Symbolic differentiation in forward mode (Griewank and Walther, 2008, chapter 3). Reverse mode would multiply the
 * branch of a {@code where} that is not taken by zero, and so let its NaN through.
 */
final class Tangents {
    private static final int LONGEST_NORM = 16;

    private Tangents() {}

    /** The roots' derivatives, given those of the slots. */
    static List<Scalar> of(ExpressionGraph graph, Function<Slot, Scalar> seed) {
        return graph.fold((node, d) -> {
            if (node.op() == Op.SLOT) {
                return seed.apply(node.slot());
            }
            for (Scalar tangent : d) {
                if (!tangent.isZero()) {
                    return chainRule(node, d);
                }
            }
            return ZERO;
        });
    }

    static List<SecondPartial> second(List<Partial> first, Predicate<Slot> rows, Predicate<Slot> columns) {
        ExpressionGraph graph =
                new ExpressionGraph(first.stream().map(Partial::value).toList());
        List<SecondPartial> entries = new ArrayList<>();
        SparseTangents tangents = new SparseTangents(graph);
        for (Slot column : graph.slots().stream().filter(columns).toList()) {
            tangents.by(column, (value, i) -> {
                Slot row = first.get(i).slot();
                boolean mirrored = rows.test(column) && columns.test(row) && !row.equals(column);
                if (!mirrored || row.compareTo(column) < 0) {
                    entries.add(new SecondPartial(row, column, value));
                    if (mirrored) {
                        entries.add(new SecondPartial(column, row, value));
                    }
                }
            });
        }
        entries.sort(Comparator.comparing(SecondPartial::row).thenComparing(SecondPartial::column));
        return entries;
    }

    static Scalar chainRule(Scalar node, List<Scalar> d) {
        List<Scalar> v = node.operands();
        Scalar a = v.get(0);
        Scalar da = d.get(0);
        return switch (node.op()) {
            case LOOKUP -> Lookup.chainRule(node, d);
            case CONSTANT, SLOT, DATA -> throw new IllegalArgumentException(node + " has no operands");
            case ADD -> da.plus(d.get(1));
            case SUBTRACT -> da.minus(d.get(1));
            case MULTIPLY -> da.times(v.get(1)).plus(a.times(d.get(1)));
            case DIVIDE -> da.minus(node.times(d.get(1))).times(ONE.over(v.get(1)));
            case NEGATE -> da.negated();
            case POWER -> power(node, da, d.get(1));
            case SQRT -> da.times(Scalar.of(0.5).over(isSumOfSquares(a, LONGEST_NORM) ? oneForZero(node) : node));
            case EXP -> da.times(node);
            case LOG -> da.times(ONE.over(a));
            case SIN -> da.times(apply(Op.COS, a));
            case COS -> da.times(apply(Op.SIN, a)).negated();
            case TANH -> da.times(ONE.minus(node.times(node)));
            case ABS -> da.times(apply(Op.IF_LESS, a, ZERO, Scalar.of(-1), apply(Op.IF_LESS, ZERO, a, ONE, ZERO)));
            case MIN -> apply(Op.IF_LESS, v.get(1), a, d.get(1), da);
            case MAX -> apply(Op.IF_LESS, a, v.get(1), d.get(1), da);
            case IF_LESS, IF_EQUAL -> apply(node.op(), a, v.get(1), d.get(2), d.get(3));
        };
    }

    /** d(a^b) = b a^(b-1) da + a^b log(a) db, where the last term tends to zero with a. */
    private static Scalar power(Scalar node, Scalar da, Scalar db) {
        Scalar a = node.operands().get(0);
        Scalar b = node.operands().get(1);
        boolean singularNorm = isSumOfSquares(a, LONGEST_NORM) && b.isConstant() && b.constant() < 1;
        Scalar byBase = b.times(apply(Op.POWER, singularNorm ? oneForZero(a) : a, b.minus(ONE)));
        return da.times(byBase).plus(db.times(node.times(apply(Op.LOG, oneForZero(a)))));
    }

    private static Scalar oneForZero(Scalar a) {
        return apply(Op.IF_EQUAL, a, ZERO, ONE, a);
    }

    /**
     * Where a sum of squares vanishes, so does its derivative. Its root then gets the subgradient 0 instead of 0/0, so
     * that a drag |u| u can start from rest.
     */
    private static boolean isSumOfSquares(Scalar a, int depth) {
        List<Scalar> v = a.operands();
        if (depth == 0 || v.size() != 2) {
            return false;
        }
        if (a.op() == Op.MULTIPLY) {
            return v.get(0).equals(v.get(1)) || (v.get(0).isConstant() && isSumOfSquares(v.get(1), depth - 1));
        }
        return a.op() == Op.ADD && isSumOfSquares(v.get(0), depth - 1) && isSumOfSquares(v.get(1), depth - 1);
    }
}
