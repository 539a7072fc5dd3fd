package org.costate.time.term;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.costate.form.ExpressionGraph;
import org.costate.form.Scalar;
import org.costate.form.Slot;
import org.costate.model.Model;

/** Writes an expression as Σ a(t) s, with as few factors s that depend on time as its structure allows. */
final class Separation {
    /** A product of sums multiplies their lengths, and each term costs a vector. */
    private static final int MOST_TERMS = 64;

    private Separation() {}

    /** The factors s by their amplitudes a, which depend on nothing but the time and on numbers that vary in it. */
    static Map<Scalar, Scalar> of(Model model, Scalar scalar) {
        // Each such number passes for a time of its own.
        List<Slot> numbers = scalar.slots().stream()
                .filter(slot -> model.variesInTime(slot) && model.field(slot).isReal())
                .toList();
        Function<Slot, Scalar> back = slot -> Scalar.of(slot.is(Slot.Kind.TIME) ? numbers.get(slot.index()) : slot);
        Map<Scalar, Scalar> terms = new LinkedHashMap<>();
        of(scalar.substitute(slot ->
                        Scalar.of(numbers.contains(slot) ? Slot.of(Slot.Kind.TIME, numbers.indexOf(slot), 0) : slot)))
                .forEach((amplitude, factor) ->
                        terms.merge(amplitude.substitute(back), factor.substitute(back), Scalar::plus));
        return terms;
    }

    private static Map<Scalar, Scalar> of(Scalar scalar) {
        return new ExpressionGraph(List.of(scalar))
                .<Map<Scalar, Scalar>>fold((node, operands) -> {
                    Map<Scalar, Scalar> terms = separate(node, operands);
                    return terms.size() > MOST_TERMS ? whole(node) : terms;
                })
                .get(0);
    }

    private static Map<Scalar, Scalar> separate(Scalar node, List<Map<Scalar, Scalar>> parts) {
        if (!node.dependsOn(Slot.Kind.TIME)) {
            return whole(node);
        }
        if (isAmplitude(node)) {
            return Map.of(node, Scalar.ONE);
        }
        return switch (node.op()) {
            case ADD -> sum(parts.get(0), parts.get(1));
            case SUBTRACT -> sum(parts.get(0), negated(parts.get(1)));
            case NEGATE -> negated(parts.get(0));
            case MULTIPLY -> product(parts.get(0), parts.get(1));
            case DIVIDE -> parts.get(1).size() == 1 ? product(parts.get(0), reciprocal(parts.get(1))) : whole(node);
            case IF_LESS, IF_EQUAL -> choice(node, parts);
            default -> whole(node);
        };
    }

    /** A condition on time alone switches amplitudes, and one without time switches their factors. */
    private static Map<Scalar, Scalar> choice(Scalar node, List<Map<Scalar, Scalar>> parts) {
        Scalar a = node.operands().get(0);
        Scalar b = node.operands().get(1);
        boolean inTime = isAmplitude(a) && isAmplitude(b);
        if (!inTime && (a.dependsOn(Slot.Kind.TIME) || b.dependsOn(Slot.Kind.TIME))) {
            return whole(node);
        }
        Map<Scalar, Scalar> terms = new LinkedHashMap<>();
        for (int branch = 2; branch < 4; branch++) {
            boolean first = branch == 2;
            UnaryOperator<Scalar> switched =
                    s -> Scalar.apply(node.op(), a, b, first ? s : Scalar.ZERO, first ? Scalar.ZERO : s);
            parts.get(branch)
                    .forEach((amplitude, factor) -> terms.merge(
                            inTime ? switched.apply(amplitude) : amplitude,
                            inTime ? factor : switched.apply(factor),
                            Scalar::plus));
        }
        return terms;
    }

    private static boolean isAmplitude(Scalar scalar) {
        return Arrays.stream(Slot.Kind.values()).noneMatch(kind -> kind != Slot.Kind.TIME && scalar.dependsOn(kind));
    }

    private static Map<Scalar, Scalar> whole(Scalar node) {
        return Map.of(Scalar.ONE, node);
    }

    private static Map<Scalar, Scalar> sum(Map<Scalar, Scalar> left, Map<Scalar, Scalar> right) {
        Map<Scalar, Scalar> terms = new LinkedHashMap<>(left);
        right.forEach((amplitude, factor) -> terms.merge(amplitude, factor, Scalar::plus));
        return terms;
    }

    private static Map<Scalar, Scalar> negated(Map<Scalar, Scalar> terms) {
        return product(whole(Scalar.of(-1)), terms);
    }

    private static Map<Scalar, Scalar> reciprocal(Map<Scalar, Scalar> single) {
        Map.Entry<Scalar, Scalar> term = single.entrySet().iterator().next();
        return Map.of(Scalar.ONE.over(term.getKey()), Scalar.ONE.over(term.getValue()));
    }

    private static Map<Scalar, Scalar> product(Map<Scalar, Scalar> left, Map<Scalar, Scalar> right) {
        Map<Scalar, Scalar> terms = new LinkedHashMap<>();
        left.forEach((a, s) -> right.forEach((b, r) -> terms.merge(a.times(b), s.times(r), Scalar::plus)));
        return terms;
    }
}
