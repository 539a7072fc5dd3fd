package org.costate.form;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.costate.form.Parser.Parsed;
import org.costate.form.Slot.Kind;
import org.costate.input.Names;

/** The names of a case, and the meaning of expressions among them. Declare every name, and then ask. */
public final class Scope {
    private static final List<String> BUILT_IN = List.of("x", "y", "z", "t", "pi", "n", "h", "I", "dx", "ds");

    private final int dimension;
    private final Map<String, Source> declared = new LinkedHashMap<>();
    private final Map<String, Parsed> definitions = new HashMap<>();
    private final Map<String, Value> values = new HashMap<>();
    private final Map<Slot, String> fieldNames = new HashMap<>();
    private final Set<Slot> scalarControls = new LinkedHashSet<>();
    private final ExpressionLimits limits = new ExpressionLimits();
    private final Operators operators = new Operators(new Results(), this::isUniform, limits);
    private final Lowering lowering;

    /** {@code timed} says whether t, dt, dtt and final exist. */
    public Scope(int dimension, boolean timed) {
        this.dimension = dimension;
        lowering = new Lowering(values, timed, new Calculus(dimension, this::isUniform, limits), operators);
        for (int axis = 0; axis < dimension; axis++) {
            values.put(BUILT_IN.get(axis), Tensor.of(Scalar.of(Slot.of(Kind.POSITION, 0, axis))));
        }
        if (timed) {
            values.put("t", Tensor.of(Scalar.of(Slot.of(Kind.TIME, 0, 0))));
        }
        values.put("pi", Tensor.of(Scalar.of(Math.PI)));
        values.put("n", Tensor.vector(dimension, axis -> Scalar.of(Slot.of(Kind.NORMAL, 0, axis))));
        values.put("h", Tensor.of(Scalar.of(Slot.of(Kind.CELL_SIZE, 0, 0))));
        values.put("I", Tensor.matrix(dimension, dimension, (i, j) -> i.equals(j) ? Scalar.ONE : Scalar.ZERO));
    }

    /** Declares a state, a test function, a control or a given field. */
    public Field declare(Source name, Kind kind, int index, int degree, boolean vector) {
        claim(name);
        Field field = new Field(name.text(), kind, index, degree, vector, vector ? dimension : 1);
        Tensor components = Tensor.vector(field.components(), i -> Scalar.of(field.slot(i)));
        values.put(field.name(), vector ? components : Tensor.of(components.get(0)));
        fieldNames.put(field.slot(0), field.name());
        if (degree == 0) {
            scalarControls.add(field.slot(0));
        }
        return field;
    }

    public void define(Source name, Source expression) {
        claim(name);
        definitions.put(name.text(), Parser.parse(expression));
    }

    /** Finds the mistakes in a definition, even if nothing uses it. */
    public void check(Source name) {
        resolve(Parser.parse(name));
    }

    /** The value at a point. An integral in it shows as a slot of kind {@link Kind#RESULT}. */
    public Tensor tensor(Source source) {
        Value value = value(source);
        Tensor tensor = Lowering.at(source, 0, () -> operators.tensor(value));
        checkSize(source, tensor.entries());
        return tensor;
    }

    /** A sum of integrals. One that involves a state is {@link Integral.Timing#THROUGHOUT}, unless it is final. */
    public Form form(Source source, String role) {
        Value value = value(source);
        Form form = value instanceof Value.Integrals sum
                ? sum.form()
                : new Form(List.of(), Lowering.at(source, 0, () -> ((Tensor) value).scalar(role)));
        if (form.term().dependsOn(Kind.RESULT)) {
            throw source.error(role + " must be a sum of integrals: only an output can use at(...), or a function or"
                    + " product of integrals");
        }
        checkUniform(source, role, form.term());
        checkSize(source, form.scalars());
        return form;
    }

    public Formula formula(Source source, String role) {
        Tensor tensor = tensor(source);
        Scalar result = Lowering.at(source, 0, () -> tensor.scalar(role));
        checkUniform(source, role, result);
        Formula formula = operators.results().formula(result);
        checkSize(source, formula.scalars());
        return formula;
    }

    /** The mesh groups that the measures have named so far. */
    public List<Mention> mentions() {
        return lowering.mentions();
    }

    /** A slot in the user's words. */
    public String described(Slot slot) {
        String name = "\"" + fieldNames.get(Slot.of(slot.kind(), slot.index(), 0)) + "\"";
        String prefix =
                slot.timeOrder() > 0 ? "a time derivative of " : slot.spaceOrder() > 0 ? "a derivative of " : "";
        return switch (slot.kind()) {
            case POSITION -> "the coordinate " + BUILT_IN.get(slot.component());
            case NORMAL -> "the normal n";
            case CELL_SIZE -> "the cell size h";
            case TIME -> "the time t";
            case STATE -> prefix + "the state " + name;
            case TEST -> prefix + "the test function " + name;
            case CONTROL -> prefix + "the control " + name;
            case GIVEN -> prefix + "the given field " + name;
            default -> "an integral or at(...)";
        };
    }

    private boolean isUniform(Slot slot) {
        return slot.is(Kind.TIME) || slot.is(Kind.RESULT) || scalarControls.contains(slot);
    }

    private void checkUniform(Source source, String role, Scalar scalar) {
        for (Slot slot : scalar.slots()) {
            if (!isUniform(slot)) {
                throw source.error(role + " has " + described(slot) + " outside any integral; multiply by dx or ds"
                        + " (an output may also take at(expression, point))");
            }
        }
    }

    private void checkSize(Source source, List<Scalar> roots) {
        List<Scalar> nodes = new ExpressionGraph(roots).nodes();
        if (nodes.size() > ExpressionLimits.OPERATIONS) {
            throw source.error("with its definitions put in, the expression has more than "
                    + ExpressionLimits.OPERATIONS + " operations, which is the limit");
        }
        if (nodes.stream().anyMatch(node -> node.isConstant() && !Double.isFinite(node.constant()))) {
            throw source.error("a part of the expression is infinite or no number: look for a division by zero, or for"
                    + " the root or logarithm of a negative number");
        }
    }

    private void claim(Source name) {
        String text = name.text();
        if (!Lexer.NAME.matcher(text).matches()) {
            throw name.error("\"" + text + "\" cannot be used in expressions: a name is letters, digits and \"_\","
                    + " and starts with no digit");
        }
        if (BUILT_IN.contains(text) || lowering.functionNames().contains(text)) {
            throw name.error("\"" + text + "\" is built in; choose another name");
        }
        Source earlier = declared.putIfAbsent(text, name);
        if (earlier != null) {
            throw name.error("\"" + text + "\" is defined twice, also at " + earlier.place() + "; parameters, states,"
                    + " test functions, controls, [given] and [define] share one namespace");
        }
    }

    private Value value(Source source) {
        Parsed parsed = Parser.parse(source);
        resolve(parsed);
        return lowering.lower(source, parsed.tree());
    }

    private record Visit(String name, Parsed parsed, Iterator<Syntax.Name> uses) {}

    /** Lowers the definitions that an expression needs, each once and after those it needs, without recursion. */
    private void resolve(Parsed root) {
        Deque<Visit> path =
                new ArrayDeque<>(List.of(new Visit("", root, root.names().iterator())));
        Set<String> open = new LinkedHashSet<>();
        while (path.size() > 1 || path.element().uses().hasNext()) {
            Visit visit = path.element();
            if (!visit.uses().hasNext()) {
                values.put(
                        visit.name(),
                        lowering.lower(visit.parsed().source(), visit.parsed().tree()));
                open.remove(path.pop().name());
                continue;
            }
            Syntax.Name use = visit.uses().next();
            if (values.containsKey(use.text())) {
                continue;
            }
            Parsed needed = definitions.get(use.text());
            if (needed == null || !open.add(use.text())) {
                String reason = needed == null ? unknown(use.text()) : cycle(use.text(), new ArrayList<>(open));
                throw visit.parsed().source().error(use.offset(), reason);
            }
            path.push(new Visit(use.text(), needed, needed.names().iterator()));
        }
    }

    private static String cycle(String name, List<String> path) {
        return "\"" + name + "\" is defined by itself: "
                + String.join(" -> ", path.subList(path.indexOf(name), path.size())) + " -> " + name;
    }

    private String unknown(String name) {
        if (lowering.functionNames().contains(name)) {
            return "\"" + name + "\" is a function, and needs its arguments in brackets";
        }
        if (BUILT_IN.contains(name)) {
            return name.equals("t")
                    ? "t needs a [time] table"
                    : "a mesh in " + dimension + "D has no coordinate " + name;
        }
        List<String> valid = new ArrayList<>(declared.keySet());
        valid.addAll(BUILT_IN.stream()
                .filter(other -> values.containsKey(other) || other.startsWith("d"))
                .toList());
        return Spellings.advice(name).orElseGet(() -> Names.unknown("name", name, valid));
    }
}
