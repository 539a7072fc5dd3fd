package org.costate.model;

import java.util.stream.IntStream;
import org.costate.form.Field;
import org.costate.form.Form;
import org.costate.form.Scalar;
import org.costate.form.Slot;
import org.costate.form.Source;
import org.costate.input.InputException;

/** What the time scheme asks of the states, and the time span of the sensors. */
final class TimeRules {
    /** A reading at the end may be written with fewer or more digits than the end itself. */
    private static final double ROUNDING = 1e-9;

    private TimeRules() {}

    static void check(Model model) {
        CaseDefinition.Time time = model.source().time();
        for (int i = 0; i < model.states().size(); i++) {
            CaseDefinition.State state = model.source().states().get(i);
            Source start = state.start();
            if (time != null) {
                checkScheme(time, state.name().text(), model.timeOrder(i));
            } else if (start != null) {
                throw start.error("start is an initial condition and needs a [time] table; the first guess is initial");
            }
        }
        if (time != null) {
            model.dirichlet().stream()
                    .filter(table -> time.lumped() && table.part() == Model.Dirichlet.Part.NORMAL)
                    .forEach(table -> checkIsotropicMass(model, table));
            model.observations().forEach(table -> checkTimes(table.readings(), time.end()));
        }
    }

    static void checkLumping(Model model) {
        CaseDefinition.Time time = model.source().time();
        for (Model.State state : model.states()) {
            if (time != null
                    && time.lumped()
                    && state.field().element().degree() == 2
                    && model.timeOrder(state.field().index()) > 0) {
                throw new InputException(
                        time.place(),
                        "lumped = true cannot be used with the "
                                + state.field().element().name() + " state \""
                                + state.field().name() + "\" on triangles,"
                                + " tetrahedra or prisms, where its row sums are not positive; use P1, or lumped = false");
            }
        }
    }

    /** A lumped mass stays diagonal along an inclined wall only if it is the same in all directions. */
    private static void checkIsotropicMass(Model model, Model.Dirichlet table) {
        Field state = model.states().get(table.state()).field();
        for (int rate = 1; rate <= 2; rate++) {
            int order = rate;
            Form sums = model.equations()
                    .map(scalar -> scalar.along(
                            slot -> slot.is(Slot.Kind.STATE) && slot.timeOrder() == order && slot.spaceOrder() == 0
                                    ? Scalar.ONE
                                    : Scalar.ZERO));
            long distinct = IntStream.range(0, state.components())
                    .mapToObj(c ->
                            sums.map(scalar -> scalar.derivative(state.slot(c).as(Slot.Kind.TEST))))
                    .distinct()
                    .count();
            if (distinct > 1) {
                throw new InputException(
                        table.place(),
                        "a condition on the normal part needs the same mass for each component of \"" + state.name()
                                + "\" when lumped = true. Prescribe a component, or use lumped = false");
            }
        }
    }

    private static void checkScheme(CaseDefinition.Time time, String state, int order) {
        boolean central = time.scheme() == CaseDefinition.Scheme.CENTRAL;
        if (central && order < 2) {
            throw new InputException(
                    time.place(),
                    "the scheme \"central\" needs dtt on every state, but the weak form has no dtt(" + state + ")");
        }
        if (!central && order == 2) {
            throw new InputException(
                    time.place(), "the weak form has dtt(" + state + "), which needs scheme = \"central\"");
        }
    }

    private static void checkTimes(CaseDefinition.Readings readings, double end) {
        for (int row = 0; row < readings.count(); row++) {
            double t = readings.times()[row];
            if (!(t >= -ROUNDING * end && t <= (1 + ROUNDING) * end)) {
                throw new InputException(readings.place(row), "t = " + t + " is outside the time span, 0 to " + end);
            }
        }
    }
}
