package org.costate.assembly;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.costate.form.ExpressionGraph;
import org.costate.form.Field;
import org.costate.form.Form;
import org.costate.form.Integral;
import org.costate.form.Measure;
import org.costate.form.Scalar;
import org.costate.form.SecondPartial;
import org.costate.form.Slot;
import org.costate.space.Space;

/**
 * A bilinear form, as the coefficients of pairs of slots.
 *
 * @param term those outside the integrals, between scalar controls
 */
public record Bilinear(Map<Measure, List<SecondPartial>> integrals, List<SecondPartial> term) {
    /** The second derivative of a form. With test functions for the rows, it is a Jacobian. */
    public static Bilinear of(Form form, Predicate<Slot> rows, Predicate<Slot> columns) {
        Map<Measure, List<SecondPartial>> integrals = new LinkedHashMap<>();
        for (Integral integral : form.integrals()) {
            integrals
                    .computeIfAbsent(integral.measure(), key -> new ArrayList<>())
                    .addAll(integral.integrand().hessian(rows, columns));
        }
        return new Bilinear(integrals, form.term().hessian(rows, columns));
    }

    /** The L² product of each field with itself where it lives. For a scalar control it is 1. */
    public static Bilinear mass(Space space, List<Field> fields) {
        Map<Measure, List<SecondPartial>> integrals = new LinkedHashMap<>();
        List<SecondPartial> term = new ArrayList<>();
        for (Field field : fields) {
            for (int c = 0; c < field.components(); c++) {
                SecondPartial unit = new SecondPartial(field.slot(c), field.slot(c), Scalar.ONE);
                if (field.isReal()) {
                    term.add(unit);
                } else {
                    space.support(field)
                            .measures()
                            .forEach(measure -> integrals
                                    .computeIfAbsent(measure, key -> new ArrayList<>())
                                    .add(unit));
                }
            }
        }
        return new Bilinear(integrals, term);
    }

    /** Whether the structure of the coefficients shows its matrix to be symmetric. Rows and columns are the same fields. */
    public boolean isSymmetric() {
        return Stream.concat(integrals.values().stream(), Stream.of(term)).allMatch(entries -> {
            Set<SecondPartial> all = Set.copyOf(entries);
            return all.size() == entries.size()
                    && entries.stream()
                            .allMatch(entry -> all.contains(new SecondPartial(
                                    like(entry.column(), entry.row()),
                                    like(entry.row(), entry.column()),
                                    entry.value())));
        });
    }

    /** The sum of two forms. */
    public Bilinear plus(Bilinear other) {
        Map<Measure, List<SecondPartial>> sums = new LinkedHashMap<>(integrals);
        other.integrals.forEach((measure, entries) -> sums.merge(measure, entries, Bilinear::sum));
        return new Bilinear(sums, other.term.isEmpty() ? term : sum(term, other.term));
    }

    /** The slots on which its coefficients depend. */
    public List<Slot> slots() {
        return new ExpressionGraph(entries().map(SecondPartial::value).toList()).slots();
    }

    private static List<SecondPartial> sum(List<SecondPartial> left, List<SecondPartial> right) {
        Map<List<Slot>, Scalar> sums = new LinkedHashMap<>();
        Stream.concat(left.stream(), right.stream())
                .forEach(e -> sums.merge(List.of(e.row(), e.column()), e.value(), Scalar::plus));
        return sums.entrySet().stream()
                .map(e -> new SecondPartial(e.getKey().get(0), e.getKey().get(1), e.getValue()))
                .toList();
    }

    private static Slot like(Slot slot, Slot other) {
        return slot.as(other.kind()).withTimeOrder(other.timeOrder());
    }

    /** Applies a linear operation, such as a derivative, to every coefficient, and drops those that become zero. */
    public Bilinear map(UnaryOperator<Scalar> linear) {
        Map<Measure, List<SecondPartial>> mapped = new LinkedHashMap<>();
        integrals.forEach((measure, entries) -> mapped.put(measure, map(entries, linear)));
        return new Bilinear(mapped, map(term, linear));
    }

    private static List<SecondPartial> map(List<SecondPartial> entries, UnaryOperator<Scalar> linear) {
        return entries.stream()
                .map(entry -> new SecondPartial(entry.row(), entry.column(), linear.apply(entry.value())))
                .filter(entry -> !entry.value().isZero())
                .toList();
    }

    /** With some of its entries alone. */
    public Bilinear filter(Predicate<SecondPartial> kept) {
        Map<Measure, List<SecondPartial>> filtered = new LinkedHashMap<>();
        integrals.forEach((measure, entries) ->
                filtered.put(measure, entries.stream().filter(kept).toList()));
        return new Bilinear(filtered, term.stream().filter(kept).toList());
    }

    public Stream<SecondPartial> entries() {
        return Stream.concat(integrals.values().stream().flatMap(List::stream), term.stream());
    }
}
