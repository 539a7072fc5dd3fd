package org.costate.model;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Predicate;
import org.costate.form.Field;
import org.costate.form.Form;
import org.costate.form.Integral;
import org.costate.form.Slot;
import org.costate.form.Source;
import org.costate.input.Names;

/** Refuses a model whose expressions are each right, but which together make no problem that can be solved. */
final class Soundness {
    private Soundness() {}

    static void check(Model model) {
        List<Slot> used = model.equations().slots();
        model.states().forEach(state -> checkState(model, state.field(), used));
        model.controls().forEach(control -> checkControl(model, control.field(), used));
        for (int k = 0; k < model.constraints().size(); k++) {
            if (!model.constraints().get(k).value().dependsOn(Slot::isStateOrControl)) {
                throw model.source()
                        .constraints()
                        .get(k)
                        .value()
                        .error("the constraint depends on no state or control");
            }
        }
        Case.Continuation continuation = model.source().continuation();
        Source parameter = continuation == null ? null : continuation.parameter();
        List<String> names =
                model.source().parameters().stream().map(p -> p.name().text()).toList();
        if (parameter != null && !names.contains(parameter.text())) {
            throw parameter.error(Names.unknown("parameter", parameter.text(), names));
        }
    }

    /** A control on a boundary has no values inside the cells. */
    static void checkBoundaryControls(Model model, Collection<String> regions) {
        List<Integral> integrals = new ArrayList<>(model.lagrangian().integrals());
        model.outputs().forEach(output -> integrals.addAll(output.formula().integrals()));
        for (Model.Control control : model.controls()) {
            Field field = control.field();
            boolean onBoundary =
                    !control.on().isEmpty() && control.on().stream().noneMatch(regions::contains);
            if (onBoundary
                    && integrals.stream()
                            .anyMatch(i ->
                                    !i.measure().boundary() && i.integrand().dependsOn(field::owns))) {
                throw name(model, field)
                        .error("the control \"" + field.name() + "\" lives on a boundary, so it cannot be"
                                + " integrated with dx; use ds(" + String.join(", ", control.on()) + ")");
            }
        }
    }

    private static void checkState(Model model, Field field, List<Slot> used) {
        Case.State state = model.source().states().get(field.index());
        for (int i = 0; i < field.components(); i++) {
            int component = i;
            String suffix = field.vector() ? "[" + i + "]" : "";
            List<Slot> own = used.stream()
                    .filter(slot -> slot.index() == field.index() && slot.component() == component)
                    .toList();
            if (own.stream().noneMatch(slot -> slot.is(Slot.Kind.TEST))) {
                throw state.name()
                        .error("the state \"" + field.name() + suffix + "\" has no equation: its test function \""
                                + state.test().text() + suffix + "\" is not in the weak form");
            }
            if (own.stream().noneMatch(slot -> slot.is(Slot.Kind.STATE))) {
                throw state.name()
                        .error("the state \"" + field.name() + suffix + "\" is not in the weak form, so nothing"
                                + " determines it");
            }
        }
    }

    private static void checkControl(Model model, Field field, List<Slot> used) {
        List<Affine> imposed = new ArrayList<>();
        model.dirichlet().forEach(condition -> imposed.addAll(condition.value()));
        model.states().forEach(state -> imposed.addAll(state.start()));
        if (used.stream().anyMatch(field::owns)
                || imposed.stream().flatMap(value -> value.couplings().stream()).anyMatch(c -> field.owns(c.slot()))
                || model.constraints().stream()
                        .anyMatch(constraint -> constraint.value().dependsOn(field::owns))
                || couples(model.objective(), field)) {
            return;
        }
        throw name(model, field)
                .error("the control \"" + field.name() + "\" affects "
                        + (model.objective().dependsOn(field::owns) ? "nothing but its own cost" : "nothing")
                        + ": use it in the weak form, in a Dirichlet value or as a start, or remove it");
    }

    /** Whether the objective ties the control to another unknown, as in (u - level)^2*dx. */
    private static boolean couples(Form objective, Field field) {
        Predicate<Slot> other = slot -> slot.isStateOrControl() && !field.owns(slot);
        return objective.map(scalar -> scalar.variation(field::owns)).dependsOn(other);
    }

    private static Source name(Model model, Field control) {
        return model.source().controls().get(control.index()).name();
    }
}
