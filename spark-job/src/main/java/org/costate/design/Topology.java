package org.costate.design;

import java.util.List;
import java.util.stream.Stream;
import org.costate.form.Integral;
import org.costate.form.Scalar;
import org.costate.form.Slot;
import org.costate.input.InputException;
import org.costate.input.Place;
import org.costate.model.CaseDefinition;
import org.costate.model.Model;
import org.costate.optimise.mma.Mma;
import org.costate.team.Settings;

/** Tells topology optimisation from other problems with bounded controls, for which Newton's methods are faster and more exact. */
public final class Topology {
    private Topology() {}

    /** Whether a case is for {@code mma} if it names no method. A key that only other methods read counts as naming one. */
    public static boolean prefersMma(Model model, Settings settings) {
        return model.source().time() == null
                && !model.source().hasFreeBoundaries()
                && Stream.of(Settings.METHOD, Settings.PRECONDITIONER, Settings.MERIT, Settings.HESSIAN_LEVELS)
                        .noneMatch(settings::has)
                && recognises(model);
    }

    /** Throws if the method is {@code mma} and cannot serve the case. */
    public static void check(CaseDefinition definition, Settings settings) {
        if (!settings.get(Settings.METHOD).equals(Mma.NAME)) {
            return;
        }
        for (CaseDefinition.Control control : definition.controls()) {
            if (control.lower() == null || control.upper() == null) {
                throw control.name()
                        .error("the method mma needs both `lower` and `upper` for the control "
                                + control.name().text() + ": give them, or choose another solver.method");
            }
        }
        if (settings.get(Settings.HESSIAN_LEVELS) > 1) {
            throw new InputException(
                    Place.of(definition.equations().place().file()),
                    "solver.hessian_levels is for the methods gauss-newton-cg, newton-cg and lbfgs");
        }
    }

    /**
     * A penalised density drives itself to its bounds, so the problem is concave in most directions. The same form also
     * stands for a coefficient that is fitted to data, where a regularisation makes the problem locally convex. So more is asked
     * for: a volume fraction's bounds or a constraint, and with a regularisation both of those and no misfit.
     */
    static boolean recognises(Model model) {
        List<Density> penalised =
                Density.all(model).stream().filter(Density::penalised).toList();
        if (penalised.isEmpty()
                || !model.observations().isEmpty()
                || !model.controls().stream().allMatch(Density::isBounded)) {
            return false;
        }
        boolean fraction = penalised.stream().anyMatch(Density::isFraction);
        boolean constrained = !model.source().constraints().isEmpty();
        List<Scalar> costs = model.objective().integrals().stream()
                .map(Integral::integrand)
                .filter(cost -> !cost.dependsOn(Slot.Kind.PENALTY))
                .toList();
        return costs.stream().anyMatch(cost -> hasSquareOf(Slot.Kind.CONTROL, cost))
                ? fraction
                        && constrained
                        && costs.stream().noneMatch(cost -> hasSquareOf(Slot.Kind.STATE, cost) && !isEnergy(cost))
                : fraction || constrained;
    }

    /** Whether some term is nonlinear in these unknowns, and has no others. */
    private static boolean hasSquareOf(Slot.Kind kind, Scalar cost) {
        Scalar alone =
                cost.substitute(slot -> slot.isStateOrControl() && !slot.is(kind) ? Scalar.ZERO : Scalar.of(slot));
        return !alone.variation(slot -> slot.is(kind))
                .variation(slot -> slot.is(kind))
                .isZero();
    }

    /** Whether the controls weigh the states, as in a dissipation. In a misfit they do not. */
    private static boolean isEnergy(Scalar cost) {
        return cost.variation(slot -> slot.is(Slot.Kind.STATE)).dependsOn(Slot.Kind.CONTROL);
    }
}
