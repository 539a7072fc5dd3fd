package org.costate.run;

import org.costate.design.Topology;
import org.costate.methods.InteriorMethod;
import org.costate.model.CaseDefinition;
import org.costate.model.Model;
import org.costate.optimise.mma.Mma;
import org.costate.team.Settings;

/** Chooses the method for a case that names none, or one that cannot serve it. */
final class MethodChoice {
    private MethodChoice() {}

    /** With no regard to its forms, as runs did before they recorded their method. */
    static String byTables(CaseDefinition definition) {
        if (definition.hasFreeBoundaries()) {
            return "newton-cg";
        }
        return definition.time() != null ? "gauss-newton-cg" : Settings.DEFAULT.get(Settings.METHOD);
    }

    static String byDefault(Model model, Settings settings) {
        if (!model.l1().isEmpty()) {
            return InteriorMethod.NAME;
        }
        return Topology.prefersMma(model, settings) ? Mma.NAME : byTables(model.source());
    }

    /**
     * The method that runs for a chosen one. The full-space methods have no exact L1 cost. Newton's method with a penalty changes the
     * active points of a pointwise constraint a few at a time, which beside bounds takes hundreds of steps.
     */
    static String serving(String chosen, Model model) {
        boolean pointwise = !model.pointwise().isEmpty();
        if (model.source().hasFreeBoundaries() || (!pointwise && model.l1().isEmpty())) {
            return chosen;
        }
        return switch (chosen) {
            case "lnks", "n-rsqp" -> InteriorMethod.NAME;
            case "newton-cg", "gauss-newton-cg" -> pointwise ? InteriorMethod.NAME : chosen;
            case "qn-rsqp" -> "lbfgs";
            default -> chosen;
        };
    }
}
