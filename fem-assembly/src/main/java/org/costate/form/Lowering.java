package org.costate.form;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.costate.form.Integral.Timing;
import org.costate.form.Value.Integrals;
import org.costate.input.Names;

/** Turns trees into values, and gives each mistake its place. */
final class Lowering {
    private static final List<String> SPECIAL_FORMS = List.of("where", "at", "final");

    private final Map<String, Value> values;
    private final int dimension;
    private final boolean timed;
    private final ExpressionLimits limits;
    private final Operators operators;
    private final Map<String, Functions.Rule> functions;
    private final List<Mention> mentions = new ArrayList<>();

    /** {@code values} gains each definition before any expression that uses it is lowered. */
    Lowering(Map<String, Value> values, boolean timed, Calculus calculus, Operators operators) {
        this.values = values;
        this.dimension = calculus.dimension();
        this.timed = timed;
        this.limits = calculus.limits();
        this.operators = operators;
        this.functions = Functions.table(calculus);
    }

    List<Mention> mentions() {
        return List.copyOf(mentions);
    }

    List<String> functionNames() {
        List<String> names = new ArrayList<>(functions.keySet());
        names.addAll(SPECIAL_FORMS);
        return names;
    }

    Value lower(Source source, Syntax node) {
        return at(source, node.offset(), () -> visit(source, node));
    }

    static <T> T at(Source source, int offset, Supplier<T> work) {
        try {
            return work.get();
        } catch (Mistake mistake) {
            throw source.error(offset, mistake.reason());
        }
    }

    private Value visit(Source source, Syntax node) {
        if (node instanceof Syntax.Literal literal) {
            return Tensor.of(Scalar.of(literal.value()));
        }
        if (node instanceof Syntax.Name name) {
            return Objects.requireNonNull(values.get(name.text()));
        }
        if (node instanceof Syntax.Negation negation) {
            return operators.negate(lower(source, negation.operand()));
        }
        if (node instanceof Syntax.Chain chain) {
            return chain(source, chain);
        }
        if (node instanceof Syntax.Call call) {
            return call(source, call);
        }
        if (node instanceof Syntax.Row row) {
            return Tensors.stack(tensors(source, row.entries()));
        }
        if (node instanceof Syntax.Index index) {
            return tensors(source, index.indices()).stream().reduce(tensor(source, index.tensor()), Tensors::index);
        }
        if (node instanceof Syntax.Over over) {
            return measure(source, over);
        }
        throw new Mistake("a comparison is allowed only as the first argument of where(a < b, then, else)");
    }

    private Value chain(Source source, Syntax.Chain chain) {
        Value result = lower(source, chain.first());
        for (Syntax.Link link : chain.links()) {
            Value left = result;
            Value right = lower(source, link.operand());
            result = at(source, link.offset(), () -> operators.apply(link.operator(), left, right));
        }
        return result;
    }

    private Value measure(Source source, Syntax.Over over) {
        Mention.Kind kind = over.boundary() ? Mention.Kind.BOUNDARY : Mention.Kind.REGION;
        over.groups().forEach(group -> mentions.add(new Mention(source, group.offset(), group.text(), kind)));
        Measure measure = new Measure(
                over.boundary(),
                over.groups().stream()
                        .map(Syntax.Name::text)
                        .distinct()
                        .sorted()
                        .toList());
        return new Integrals(new Form(List.of(new Integral(measure, Timing.ONCE, Scalar.ONE)), Scalar.ZERO), true);
    }

    private Value call(Source source, Syntax.Call call) {
        String name = call.function();
        if (!timed && List.of("dt", "dtt", "final").contains(name)) {
            throw new Mistake(name + " needs a [time] table");
        }
        Functions.Rule rule = functions.get(name);
        if (rule != null) {
            List<Tensor> arguments = tensors(source, arguments(call, rule.arity()));
            limits.spend(arguments.get(0).entries().size()
                    * arguments.get(rule.arity() - 1).entries().size());
            return rule.body().apply(arguments);
        }
        return switch (name) {
            case "where" -> where(source, arguments(call, 3));
            case "at" -> probe(source, call);
            case "final" -> atEnd(lower(source, arguments(call, 1).get(0)));
            default ->
                throw new Mistake(
                        values.containsKey(name)
                                ? "\"" + name + "\" is no function; a product needs \"*\", and a component is " + name
                                        + "[0]"
                                : Spellings.advice(name)
                                        .orElseGet(() -> Names.unknown("function", name, functionNames())));
        };
    }

    private Tensor where(Source source, List<Syntax> arguments) {
        if (!(arguments.get(0) instanceof Syntax.Comparison test)) {
            throw new Mistake("the first argument of where must compare with <, <=, > or >=");
        }
        Scalar left = tensor(source, test.left()).scalar("each side of a comparison");
        Scalar right = tensor(source, test.right()).scalar("each side of a comparison");
        return tensor(source, arguments.get(1))
                .combine("where", tensor(source, arguments.get(2)), (yes, no) -> switch (test.operator()) {
                    case "<" -> Algebra.apply(Op.IF_LESS, left, right, yes, no);
                    case ">" -> Algebra.apply(Op.IF_LESS, right, left, yes, no);
                    case "<=" -> Algebra.apply(Op.IF_LESS, right, left, no, yes);
                    default -> Algebra.apply(Op.IF_LESS, left, right, no, yes);
                });
    }

    private Tensor probe(Source source, Syntax.Call call) {
        List<Tensor> arguments = tensors(source, arguments(call, 2));
        Tensor point = arguments.get(1);
        if (point.rank() > 1 || point.entries().size() != dimension) {
            throw point.unfit("at needs a point with " + dimension + " coordinates, as the mesh has");
        }
        if (!point.entries().stream().allMatch(x -> x.isConstant() && Double.isFinite(x.constant()))) {
            throw new Mistake("the point of at(...) must be made of numbers and parameters");
        }
        double[] coordinates =
                point.entries().stream().mapToDouble(Scalar::constant).toArray();
        return arguments.get(0).map(value -> {
            if (value.dependsOn(Slot.Kind.RESULT) || value.dependsOn(Slot.Kind.NORMAL)) {
                throw new Mistake("at(...) cannot hold an integral, another at(...) or the normal n");
            }
            return operators.results().of(new Probe(value, coordinates, source.placeOf(call.offset())));
        });
    }

    private static Value atEnd(Value value) {
        if (!(value instanceof Integrals sum)) {
            throw new Mistake("final needs an integral, as in final(u^2*dx)");
        }
        List<Integral> integrals = sum.form().integrals().stream()
                .map(integral -> new Integral(integral.measure(), Timing.FINAL, integral.integrand()))
                .toList();
        return new Integrals(new Form(integrals, sum.form().term()), sum.bare());
    }

    private static List<Syntax> arguments(Syntax.Call call, int count) {
        if (call.arguments().size() != count) {
            throw new Mistake(call.function() + " takes " + count + (count == 1 ? " argument" : " arguments")
                    + ", but has " + call.arguments().size());
        }
        return call.arguments();
    }

    private Tensor tensor(Source source, Syntax node) {
        return operators.tensor(lower(source, node));
    }

    private List<Tensor> tensors(Source source, List<Syntax> nodes) {
        List<Tensor> tensors = new ArrayList<>();
        for (Syntax node : nodes) {
            tensors.add(tensor(source, node));
        }
        return tensors;
    }
}
