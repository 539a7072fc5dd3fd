package org.costate.run;

import java.util.ArrayList;
import java.util.List;
import org.costate.form.Scope;
import org.costate.form.Source;
import org.costate.form.Tensor;
import org.costate.model.CaseDefinition;
import org.costate.model.Inference;
import org.costate.results.Stage;

/** The problems that lead to a case: those of its continuation, and the case itself. */
record Stages(CaseDefinition definition, int dimension) {
    /** The case as written. */
    Stage last() {
        CaseDefinition.Continuation path = definition.continuation();
        Source parameter = path == null ? null : path.parameter();
        return new Stage(
                parameter == null ? null : valueOf(parameter), definition.mesh().refine());
    }

    /** The problems of the continuation, if there is one, and then the case as written. */
    List<Stage> all() {
        List<Stage> stages = new ArrayList<>();
        CaseDefinition.Continuation path = definition.continuation();
        for (int k = 0; path != null && k < Math.max(path.values().length, path.refine().length); k++) {
            stages.add(new Stage(
                    path.values().length == 0 ? null : path.values()[k],
                    path.refine().length == 0 ? definition.mesh().refine() : path.refine()[k]));
        }
        if (stages.isEmpty() || !stages.get(stages.size() - 1).equals(last())) {
            stages.add(last());
        }
        return stages;
    }

    /** The value that the parameter of [discrepancy] has at a stage. */
    double chosen(Inference.Discrepancy table, Stage stage) {
        return stage.chosen() == null ? valueOf(table.parameter()) : stage.chosen();
    }

    private double valueOf(Source parameter) {
        Scope scope = new Scope(dimension, false);
        definition.parameters().forEach(other -> scope.define(other.name(), other.value()));
        definition.definitions().forEach(other -> scope.define(other.name(), other.value()));
        Tensor value = scope.tensor(parameter);
        if (value.rank() > 0) {
            throw parameter.error("the parameter of a continuation must be a scalar, but is " + value.described());
        }
        return value.entries().get(0).constant();
    }
}
