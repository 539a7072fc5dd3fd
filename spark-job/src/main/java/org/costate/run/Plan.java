package org.costate.run;

import java.io.Serializable;
import org.costate.model.CaseDefinition;
import org.costate.model.Inference;
import org.costate.model.Model;
import org.costate.results.Stage;
import org.costate.team.Settings;

/** What an executor needs, beside its piece of the mesh, to pose a case at any stage. */
record Plan(CaseDefinition definition, Settings settings, int dimension) implements Serializable {
    Stages stages() {
        return new Stages(definition, dimension);
    }

    Model model(Stage stage) {
        return Model.of(definition(stage), dimension);
    }

    CaseDefinition definition(Stage stage) {
        CaseDefinition posed =
                stage.refine() == definition.mesh().refine() ? definition : definition.withRefinement(stage.refine());
        CaseDefinition.Continuation path = definition.continuation();
        if (path != null && path.parameter() != null && stage.parameter() != null) {
            posed = posed.withParameter(path.parameter(), stage.parameter());
        }
        Inference.Discrepancy discrepancy = definition.inference().discrepancy();
        if (discrepancy != null && stage.chosen() != null) {
            posed = posed.withParameter(discrepancy.parameter(), stage.chosen());
        }
        return posed;
    }
}
