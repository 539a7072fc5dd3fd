package org.costate.design;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.costate.form.Field;
import org.costate.form.Integral;
import org.costate.form.Measure;
import org.costate.form.Partial;
import org.costate.form.Scalar;
import org.costate.form.Slot;
import org.costate.model.Model;

/**
 * A scalar control field between two bounds that is a coefficient of the states in the equations, itself or through filters.
 * It is read from the form, and never from a name.
 *
 * @param filtered the last filter's state, or else the control
 * @param penalised whether the coefficient is nonlinear in it, as in SIMP and RAMP
 */
record Density(Model.Control control, Field filtered, boolean penalised) {
    /** In the order of the case's controls. */
    static List<Density> all(Model model) {
        List<Scalar> integrands = model.equations().integrals().stream()
                .filter(integral -> integral.measure().is(Measure.Kind.CELLS))
                .map(Integral::integrand)
                .toList();
        return model.controls().stream()
                .filter(control -> !control.field().isReal() && !control.field().vector() && isBounded(control))
                .flatMap(control -> of(control, model, integrands).stream())
                .toList();
    }

    static boolean isBounded(Model.Control control) {
        return control.lower().stream().noneMatch(Density::isMissing)
                && control.upper().stream().noneMatch(Density::isMissing);
    }

    /** Whether its bounds are those of a volume fraction: none is below 0, and the highest is 1. */
    boolean isFraction() {
        List<Scalar> bounds = new ArrayList<>(branches(control.lower().get(0)));
        bounds.addAll(branches(control.upper().get(0)));
        return bounds.contains(Scalar.ONE)
                && bounds.stream()
                        .allMatch(bound -> bound.isConstant() && bound.constant() >= 0 && bound.constant() <= 1);
    }

    private static Optional<Density> of(Model.Control control, Model model, List<Scalar> integrands) {
        List<Field> chain = new ArrayList<>(List.of(control.field()));
        Predicate<Slot> design = slot -> chain.stream().anyMatch(field -> field.owns(slot));
        for (int known = 0; known < chain.size(); known++) {
            model.states().stream()
                    .map(Model.State::field)
                    .filter(state -> !chain.contains(state) && filters(state, design, integrands))
                    .findFirst()
                    .ifPresent(chain::add);
        }
        List<Scalar> coefficients = integrands.stream()
                .map(integrand -> integrand
                        .variation(slot -> slot.is(Slot.Kind.STATE) && !design.test(slot))
                        .variation(design))
                .filter(change -> !change.isZero())
                .toList();
        boolean penalised = coefficients.stream()
                .anyMatch(change -> !change.variation(design).isZero());
        return coefficients.isEmpty()
                ? Optional.empty()
                : Optional.of(new Density(control, chain.get(chain.size() - 1), penalised));
    }

    /**
     * Whether a state is a filter: its own equation has its value, as Helmholtz's does, and no other state. The design is a
     * source there, and no coefficient.
     */
    private static boolean filters(Field state, Predicate<Slot> design, List<Scalar> integrands) {
        List<Scalar> terms = integrands.stream()
                .flatMap(integrand ->
                        integrand.gradient(slot -> slot.is(Slot.Kind.TEST) && slot.index() == state.index()).stream())
                .map(Partial::value)
                .toList();
        Predicate<Slot> foreign =
                slot -> slot.timeOrder() > 0 || (slot.is(Slot.Kind.STATE) && !state.owns(slot) && !design.test(slot));
        return !state.vector()
                && terms.stream().anyMatch(term -> term.dependsOn(design))
                && terms.stream().anyMatch(term -> term.dependsOn(state.slot(0)::equals))
                && terms.stream().noneMatch(term -> term.dependsOn(foreign))
                && terms.stream().noneMatch(term -> term.variation(state::owns).dependsOn(design));
    }

    private static boolean isMissing(Scalar bound) {
        return bound.isConstant() && Double.isInfinite(bound.constant());
    }

    /** The values that a {@code where} chooses among. */
    private static List<Scalar> branches(Scalar value) {
        return switch (value.op()) {
            case IF_LESS, IF_EQUAL ->
                value.operands().subList(2, 4).stream()
                        .flatMap(branch -> branches(branch).stream())
                        .distinct()
                        .toList();
            default -> List.of(value);
        };
    }
}
