package org.costate.run;

import java.util.Objects;
import org.costate.input.InputException;
import org.costate.methods.Methods;
import org.costate.model.CaseDefinition;
import org.costate.team.Settings;

/** Which methods and settings serve a case with experiments. */
final class ExperimentSettings {
    private ExperimentSettings() {}

    /** A full-space method would hold the KKT matrices of all experiments at once, so a reduced one takes its place. */
    static Settings of(CaseDefinition definition, Settings settings, boolean named) {
        if (settings.get(Settings.HESSIAN_LEVELS) > 1) {
            throw new InputException(
                    Objects.requireNonNull(definition.experiments()).place(),
                    "solver.hessian_levels cannot be used with [experiments]: remove it, and start on a coarser mesh with"
                            + " [continuation] instead");
        }
        if (settings.get(Settings.EXPERIMENT_GROUPS) > 1
                && !definition.pointwiseConstraints().isEmpty()) {
            throw definition
                    .pointwiseConstraints()
                    .get(0)
                    .value()
                    .error(
                            "with a pointwise constraint the partitions form one group, which cuts the mesh: remove solver.experiment_groups");
        }
        return named
                        || definition.observations().isEmpty()
                        || Methods.reduced(settings).equals(settings)
                ? Methods.reduced(settings)
                : settings.with(Settings.METHOD, "gauss-newton-cg");
    }
}
