package org.costate.run;

import org.costate.design.Topology;
import org.costate.model.CaseDefinition;
import org.costate.model.Model;
import org.costate.optimise.mma.Mma;
import org.costate.team.Settings;

/** Chooses the method for a case that names none. */
final class DefaultMethod {
    private DefaultMethod() {}

    /** With no regard to its forms, as runs did before they recorded their method. */
    static String byTables(CaseDefinition definition) {
        if (definition.hasFreeBoundaries()) {
            return "newton-cg";
        }
        return definition.time() != null ? "gauss-newton-cg" : Settings.DEFAULT.get(Settings.METHOD);
    }

    static String of(Model model, Settings settings) {
        return Topology.prefersMma(model, settings) ? Mma.NAME : byTables(model.source());
    }
}
