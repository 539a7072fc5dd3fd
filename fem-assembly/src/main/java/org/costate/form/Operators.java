package org.costate.form;

import java.util.List;
import java.util.function.Predicate;
import org.costate.form.Integral.Timing;
import org.costate.form.Value.Integrals;

/**
 * The arithmetic operators. A sum of integrals stays one under linear operations, and becomes a number under others.
 *
 * @param uniform whether a slot has one value on the whole mesh
 * @param controlInTime whether it is of a control that varies in time
 */
record Operators(
        Results results, Predicate<Slot> uniform, Predicate<Slot> controlInTime, Sides sides, ExpressionLimits limits) {
    Value apply(char operator, Value a, Value b) {
        limits.spend(operator == '*' ? (long) size(a) * size(b) : size(a) + size(b));
        return switch (operator) {
            case '+' -> add("\"+\"", a, b);
            case '-' -> add("\"-\"", a, negate(b));
            case '*' -> multiply(a, b);
            case '/' -> divide(a, b);
            default ->
                Tensor.of(Algebra.apply(
                        Op.POWER,
                        tensor(a).scalar("the base of \"^\""),
                        tensor(b).scalar("an exponent")));
        };
    }

    Value negate(Value a) {
        limits.spend(size(a));
        return a instanceof Integrals sum
                ? new Integrals(sum.form().map(Scalar::negated), sum.bare())
                : tensor(a).map(Scalar::negated);
    }

    /** A tensor as it is, and a sum of integrals as the number that it will be. */
    Tensor tensor(Value value) {
        limits.spend(value instanceof Integrals ? size(value) : 1);
        return value instanceof Integrals sum ? Tensor.of(results.of(sum.form())) : (Tensor) value;
    }

    /** Whether an integral of it is integrated over time too. */
    boolean evolves(Scalar integrand) {
        return integrand.dependsOn(Slot.Kind.STATE)
                || (integrand.dependsOn(Slot.Kind.CONTROL) && integrand.dependsOn(controlInTime));
    }

    private Value add(String operator, Value a, Value b) {
        if (a instanceof Tensor left && b instanceof Tensor right) {
            return left.combine(operator, right, Scalar::plus);
        }
        return new Integrals(form(a).plus(form(b)), isBare(a) && isBare(b));
    }

    private Form form(Value value) {
        if (value instanceof Integrals sum) {
            return sum.form();
        }
        Scalar term = tensor(value).scalar("what is added to an integral");
        if (!isUniform(term)) {
            throw new Mistake("this adds an integral and a term that has no measure; multiply that term by dx or ds,"
                    + " or put the sum in brackets, as in (a + b)*dx");
        }
        return new Form(List.of(), term);
    }

    private Value multiply(Value a, Value b) {
        if (a instanceof Tensor left && b instanceof Tensor right) {
            return Tensors.product(left, right);
        }
        if (isBare(a) || (a instanceof Integrals && b instanceof Tensor)) {
            return scale((Integrals) a, b, false);
        }
        return scale((Integrals) b, a, false);
    }

    private Value divide(Value a, Value b) {
        if (isBare(b)) {
            throw new Mistake("a measure is no divisor; for the volume, write (1*dx)");
        }
        if (a instanceof Integrals sum) {
            return scale(sum, b, true);
        }
        Scalar divisor = tensor(b).scalar("a divisor");
        return tensor(a).map(entry -> entry.over(divisor));
    }

    private Value scale(Integrals sum, Value by, boolean divide) {
        Scalar given = tensor(by).scalar(divide ? "a divisor" : "an integrand");
        Scalar factor = divide ? Scalar.ONE.over(given) : given;
        boolean measured = !sum.bare() && factor.dependsOn(Slot.Kind.RISK) && isUniform(factor);
        if (factor.dependsOn(Slot.Kind.RESULT) || measured || by instanceof Integrals) {
            if (sum.bare() || !isUniform(factor)) {
                throw new Mistake("an integral or at(...) cannot stand inside an integral; to multiply or divide two"
                        + " integrals, put each in brackets, as in (u*dx)/(1*dx)");
            }
            return Tensor.of(results.of(sum.form()).times(factor));
        }
        Scalar term = sum.form().term().times(factor);
        if (!isUniform(term)) {
            throw new Mistake("this product leaves a term that has no measure; multiply that term by dx or ds");
        }
        List<Integral> scaled =
                sum.form().integrals().stream().map(i -> scale(i, factor)).toList();
        return new Integrals(new Form(scaled, term), false);
    }

    private Integral scale(Integral integral, Scalar factor) {
        sides.check(integral.measure(), factor);
        boolean evolves = integral.timing() == Timing.ONCE && evolves(factor);
        return new Integral(
                integral.measure(),
                evolves ? Timing.THROUGHOUT : integral.timing(),
                integral.integrand().times(factor));
    }

    private boolean isUniform(Scalar scalar) {
        ExpressionGraph graph = new ExpressionGraph(List.of(scalar));
        limits.spend(graph.nodes().size());
        return graph.slots().stream().allMatch(uniform);
    }

    private static boolean isBare(Value value) {
        return value instanceof Integrals sum && sum.bare();
    }

    private static int size(Value value) {
        return value instanceof Integrals sum
                ? Math.max(1, sum.form().integrals().size())
                : ((Tensor) value).entries().size();
    }
}
