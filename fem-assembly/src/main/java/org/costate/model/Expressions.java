package org.costate.model;

import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import org.costate.form.Degrees;
import org.costate.form.ExpressionGraph;
import org.costate.form.Field;
import org.costate.form.Form;
import org.costate.form.Formula;
import org.costate.form.Integral;
import org.costate.form.Integral.Timing;
import org.costate.form.Scalar;
import org.costate.form.Scope;
import org.costate.form.Slot;
import org.costate.form.Slot.Kind;
import org.costate.form.Source;
import org.costate.form.Tensor;
import org.jspecify.annotations.Nullable;

/** What an expression may be, in each place of a case. A role names that place in messages. */
record Expressions(Scope scope, CaseDefinition.@Nullable Time time) {
    Tensor constant(Source source, String role) {
        Tensor value = scope.tensor(source);
        allow(source, role, value.entries(), slot -> false);
        return value;
    }

    double number(Source source, String role) {
        Tensor value = constant(source, role);
        if (value.rank() != 0) {
            throw source.error(role + " must be a scalar, but is " + value.described());
        }
        return value.entries().get(0).constant();
    }

    /** A constraint's limit, which is {@code infinity} if there is none. */
    double limit(@Nullable Source source, String role, double infinity) {
        return source == null || spells(source, infinity) ? infinity : number(source, role);
    }

    /** A first guess or a bound, which is {@code missing} in every component if there is none. */
    List<Scalar> known(@Nullable Source source, String key, Field field, double missing) {
        if (source == null || spells(source, missing)) {
            return Collections.nCopies(field.components(), Scalar.of(missing));
        }
        String role = key + " of \"" + field.name() + "\"";
        List<Scalar> components = components(source, role, field);
        allow(source, role, components, slot -> field.degree() > 0 && isKnownAtNodes(slot));
        return components;
    }

    /** A Dirichlet value or an initial condition. */
    List<Affine> affine(@Nullable Source source, String key, Field field) {
        if (source == null) {
            return Collections.nCopies(field.components(), new Affine(Scalar.ZERO, List.of()));
        }
        String role = key + " of \"" + field.name() + "\"";
        Predicate<Slot> control = slot -> slot.is(Kind.CONTROL) && slot.spaceOrder() == 0;
        List<Scalar> components = components(source, role, field);
        allow(source, role, components, control.or(Expressions::isKnownAtNodes).or(slot -> slot.is(Kind.TIME)));
        if (!components.stream().allMatch(value -> Degrees.isAffine(value, control))) {
            throw source.error(role + " must be linear in the controls, as in \"inflow + 2*d\"");
        }
        return components.stream()
                .map(value -> new Affine(Degrees.without(value, control), value.gradient(control)))
                .toList();
    }

    Form equations(Source source) {
        Form form = scope.form(source, "the weak form");
        if (!form.term().isZero()) {
            throw source.error("the weak form has a term outside any integral; multiply it by a test function and dx");
        }
        for (Integral integral : form.integrals()) {
            if (integral.timing() == Timing.FINAL) {
                throw source.error("final(...) belongs in the objective or a constraint, not in the weak form");
            }
            checkLinear(source, integral);
        }
        return once(form);
    }

    /** The objective or a constraint's value. */
    Form functional(Source source, String role) {
        Form form = scope.form(source, role);
        allow(source, role, form.scalars(), Expressions::isMeasurable);
        if (form.term().dependsOn(Kind.TIME)
                || form.integrals().stream()
                        .anyMatch(
                                i -> i.timing() == Timing.ONCE && i.integrand().dependsOn(Kind.TIME))) {
            throw source.error(role + " has t in a term without a state, and such a term is not integrated over time");
        }
        return time == null ? once(form) : form;
    }

    Formula output(Source source, String role) {
        Formula formula = scope.formula(source, role);
        allow(source, role, formula.scalars(), Expressions::isMeasurable);
        Scalar end = Scalar.of(time == null ? 0 : time.end());
        return formula.substitute(slot -> slot.is(Kind.TIME) ? end : Scalar.of(slot));
    }

    private void checkLinear(Source source, Integral integral) {
        Predicate<Slot> test = slot -> slot.is(Kind.TEST);
        List<String> groups = integral.measure().groups();
        String start = "the weak form is not linear in its test functions: under "
                + (integral.measure().boundary() ? "ds" : "dx")
                + (groups.isEmpty() ? "" : "(" + String.join(", ", groups) + ")");
        if (!Degrees.isAffine(integral.integrand(), test)) {
            throw source.error(start + ", a test function is multiplied by another, or is in a divisor, a power or a"
                    + " function. Each term needs exactly one as a factor");
        }
        Scalar rest = Degrees.without(integral.integrand(), test);
        if (!rest.isZero()) {
            String clue = rest.isConstant()
                    ? ""
                    : " with " + scope.described(rest.slots().get(0));
            throw source.error(
                    start + ", a term" + clue + " has no test function. Each term needs exactly one as a factor");
        }
    }

    /** One number serves for every component of a vector. */
    private List<Scalar> components(Source source, String role, Field field) {
        Tensor value = scope.tensor(source);
        if (value.rank() == 0 && value.entries().get(0).isConstant()) {
            return Collections.nCopies(field.components(), value.entries().get(0));
        }
        if (!value.shape().equals(field.vector() ? List.of(field.components()) : List.of())) {
            throw source.error(role + " is " + value.described() + ", but \"" + field.name() + "\" is "
                    + (field.vector() ? "a vector of " + field.components() : "a scalar"));
        }
        return value.entries();
    }

    private void allow(Source source, String role, List<Scalar> scalars, Predicate<Slot> allowed) {
        for (Slot slot : new ExpressionGraph(scalars).slots()) {
            if (!allowed.test(slot)) {
                throw source.error(role + " cannot depend on " + scope.described(slot));
            }
        }
    }

    /** TOML has infinite numbers, which expressions do not. */
    private static boolean spells(Source source, double number) {
        return source.equals(Source.of(number, source.place()));
    }

    private static boolean isKnownAtNodes(Slot slot) {
        return slot.is(Kind.POSITION) || (slot.is(Kind.GIVEN) && slot.spaceOrder() == 0);
    }

    private static boolean isMeasurable(Slot slot) {
        return !slot.is(Kind.TEST) && slot.timeOrder() == 0;
    }

    private static Form once(Form form) {
        return new Form(
                form.integrals().stream()
                        .map(i -> new Integral(i.measure(), Timing.ONCE, i.integrand()))
                        .toList(),
                form.term());
    }
}
