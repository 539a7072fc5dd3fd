package org.costate.model;

import java.util.List;
import org.costate.form.Condition;
import org.costate.form.ExpressionGraph;
import org.costate.form.Field;
import org.costate.form.Scalar;
import org.costate.form.Slot;
import org.costate.input.InputException;
import org.costate.input.Place;

/** Refuses what needs one value of a field at a point where it has several, or none. */
final class Continuity {
    private Continuity() {}

    static void check(Model model) {
        for (Model.State state : model.states()) {
            checkAtNodes(
                    model,
                    state.field(),
                    state.initial(),
                    model.declaration(state.field()).place());
            checkAtNodes(
                    model,
                    state.field(),
                    state.initialConditions(),
                    model.declaration(state.field()).place());
        }
        for (Model.Control control : model.controls()) {
            for (List<Scalar> values : List.of(control.initial(), control.lower(), control.upper())) {
                checkAtNodes(
                        model,
                        control.field(),
                        values,
                        model.declaration(control.field()).place());
            }
        }
        model.dirichlet().forEach(table -> checkDirichlet(model, table));
        model.periodic().forEach(table -> checkPeriodic(model, table));
    }

    private static void checkAtNodes(Model model, Field target, List<Scalar> values, Place place) {
        for (Slot slot : new ExpressionGraph(values).slots()) {
            Field source = model.field(slot);
            if (target.element().isContinuous() && !source.element().isContinuous() && !slot.is(Slot.Kind.INSIDE)) {
                throw new InputException(
                        place,
                        "\"" + source.name() + "\" is " + source.element().name()
                                + ", so it has no single value at a node of \"" + target.name()
                                + "\". Give it a continuous element, or impose it in the weak form");
            }
        }
    }

    private static void checkDirichlet(Model model, Model.Dirichlet table) {
        Field state = model.states().get(table.state()).field();
        Condition where = table.where();
        checkAtNodes(model, state, table.value(), table.place());
        checkAtNodes(model, state, where == null ? List.of() : List.of(where.excess()), table.place());
        if (state.element().degree() == 0 && table.at().isEmpty()) {
            throw new InputException(
                    table.place(),
                    "\"" + state.name() + "\" is " + state.element().name() + ", and has no unknown on the boundary."
                            + " Impose the value through its flux in the weak form");
        }
    }

    private static void checkPeriodic(Model model, Model.Periodic table) {
        boolean allStates =
                model.states().stream().allMatch(state -> table.fields().contains(state.field()));
        for (Field field : table.fields()) {
            if (!allStates && !field.element().isContinuous()) {
                throw new InputException(
                        table.place(),
                        "the discontinuous field \"" + field.name() + "\" is periodic through dS, which crosses these"
                                + " sides only if all states are periodic. Leave out fields, or take this one from it");
            }
        }
        for (Model.Dirichlet condition : model.dirichlet()) {
            Field state = model.states().get(condition.state()).field();
            for (Model.Control control : model.controls()) {
                Field field = control.field();
                if (!field.isReal()
                        && condition.involves(field)
                        && table.fields().contains(state)
                        && !table.fields().contains(field)) {
                    throw new InputException(
                            table.place(),
                            "the control \"" + field.name() + "\" sets values of \"" + state.name()
                                    + "\", so it must be periodic too: add it to fields");
                }
            }
        }
    }
}
