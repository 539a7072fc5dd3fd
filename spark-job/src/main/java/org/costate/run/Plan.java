package org.costate.run;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.costate.casefile.LoadedCase;
import org.costate.form.Scope;
import org.costate.form.Source;
import org.costate.form.Tensor;
import org.costate.input.InputException;
import org.costate.input.Place;
import org.costate.methods.Methods;
import org.costate.model.CaseDefinition;
import org.costate.model.Model;
import org.costate.part.MeshSource;
import org.costate.results.Command;
import org.costate.results.Stage;
import org.costate.team.Settings;

/** What an executor needs, beside its piece of the mesh, to pose a case at any stage. */
record Plan(CaseDefinition definition, Settings settings, int dimension) implements Serializable {
    private static final String METHOD_IN_TIME = "gauss-newton-cg";

    /** Throws for every mistake that can be found without the executors. */
    static Plan checked(LoadedCase loaded, Command command) {
        Settings settings =
                loaded.definition().time() == null || loaded.settings().has(Settings.METHOD)
                        ? loaded.settings()
                        : loaded.settings().with(Settings.METHOD, METHOD_IN_TIME);
        Plan plan = new Plan(loaded.definition(), settings, loaded.mesh().dimension());
        plan.check(loaded.mesh());
        if (command == Command.SOLVE) {
            plan.checkOptimisable();
        }
        return plan;
    }

    private void checkOptimisable() {
        Place file = Place.of(definition.equations().place().file());
        if (definition.controls().isEmpty()) {
            throw new InputException(file, "there is no [control] to optimise: add one, or use costate simulate");
        }
        if (definition.objective() == null && definition.observations().isEmpty()) {
            throw new InputException(
                    file, "there is nothing to minimise: add [objective] or [[observations]], or use costate simulate");
        }
        if (definition.time() != null && !Methods.solvesInTime(settings)) {
            throw new InputException(
                    definition.time().place(),
                    "the method " + settings.get(Settings.METHOD)
                            + " cannot solve a case with [time]: choose gauss-newton-cg, newton-cg or lbfgs");
        }
        if (settings.get(Settings.EIGENPAIRS) > 0 && definition.observations().isEmpty()) {
            throw new InputException(
                    file,
                    "solver.eigenpairs asks how well the data fix the controls, but there are no [[observations]]");
        }
        int levels = settings.get(Settings.HESSIAN_LEVELS);
        if (levels > definition.mesh().refine() + 1) {
            throw new InputException(
                    definition.mesh().place(),
                    "solver.hessian_levels = " + levels + " needs mesh.refine = " + (levels - 1) + " or more");
        }
        if (levels > 1 && !Methods.solvesInTime(settings)) {
            throw new InputException(
                    file, "solver.hessian_levels is for the methods gauss-newton-cg, newton-cg and lbfgs");
        }
        for (CaseDefinition.Control control : definition.controls()) {
            Source bound = control.lower() == null ? control.upper() : control.lower();
            if (bound != null && !Methods.honoursBounds(settings)) {
                throw bound.error("the method " + settings.get(Settings.METHOD)
                        + " cannot honour bounds: remove them, or choose another solver.method, such as lnks");
            }
        }
    }

    private void check(MeshSource mesh) {

        Model.of(definition, dimension).checkOn(mesh);
        if (definition.continuation() != null) {
            stages().forEach(this::model);
        }
    }

    /** The case as written. */
    Stage finalStage() {
        CaseDefinition.Continuation path = definition.continuation();
        Source parameter = path == null ? null : path.parameter();
        return new Stage(
                parameter == null ? null : valueOf(parameter), definition.mesh().refine());
    }

    /** The problems of the continuation, if there is one, and then the case as written. */
    List<Stage> stages() {
        List<Stage> stages = new ArrayList<>();
        CaseDefinition.Continuation path = definition.continuation();
        for (int k = 0; path != null && k < Math.max(path.values().length, path.refine().length); k++) {
            stages.add(new Stage(
                    path.values().length == 0 ? null : path.values()[k],
                    path.refine().length == 0 ? definition.mesh().refine() : path.refine()[k]));
        }
        if (stages.isEmpty() || !stages.get(stages.size() - 1).equals(finalStage())) {
            stages.add(finalStage());
        }
        return stages;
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

    Model model(Stage stage) {
        CaseDefinition posed =
                stage.refine() == definition.mesh().refine() ? definition : definition.withRefinement(stage.refine());
        CaseDefinition.Continuation path = definition.continuation();
        if (path != null && path.parameter() != null && stage.parameter() != null) {
            posed = posed.withParameter(path.parameter(), stage.parameter());
        }
        return Model.of(posed, dimension);
    }

    /** The highest degree of any field. */
    int degree() {
        return Stream.of(
                        definition.states().stream().mapToInt(CaseDefinition.State::degree),
                        definition.controls().stream().mapToInt(CaseDefinition.Control::degree),
                        definition.given().stream().mapToInt(CaseDefinition.Given::degree))
                .flatMapToInt(degrees -> degrees)
                .reduce(1, Math::max);
    }
}
