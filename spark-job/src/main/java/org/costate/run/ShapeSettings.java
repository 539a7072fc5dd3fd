package org.costate.run;

import org.costate.input.InputException;
import org.costate.methods.Methods;
import org.costate.model.CaseDefinition;
import org.costate.optimise.shape.ShapeMethod;
import org.costate.shape.MovingDomain;
import org.costate.team.Method;
import org.costate.team.Outcome;
import org.costate.team.Settings;
import org.costate.team.Team;

/** Which method and settings serve free boundaries. A shape with a few parameters is an ordinary problem. */
final class ShapeSettings {
    private ShapeSettings() {}

    static Method optimiser(CaseDefinition definition, Settings settings) {
        if (definition.hasFreeBoundaries()) {
            return ShapeMethod.of(settings);
        }
        Method method = Methods.optimiser(settings);
        return definition.shape() == null
                ? method
                : (team, given, journal) -> withCause(method.solve(team, given, journal), team);
    }

    /** A method that knows nothing of cells stalls where the displacement would invert one. */
    private static Outcome withCause(Outcome outcome, Team team) {
        boolean flat = !outcome.converged()
                && team.run(
                        "judge the mesh",
                        worker -> worker.get(MovingDomain.class)
                                .hasCollapsed(worker.iterate().control()));
        return flat
                ? new Outcome(
                        Outcome.Reason.STALLED,
                        "The mesh cannot follow the shape: the displacement has all but flattened a cell. Give its controls"
                                + " bounds, or mesh the domain of shape.msh again and go on from there.")
                : outcome;
    }

    static void check(CaseDefinition definition, Settings settings) {
        CaseDefinition.Shape shape = definition.shape();
        if (shape == null || !definition.hasFreeBoundaries()) {
            return;
        }
        if (!ShapeMethod.NAMES.contains(settings.get(Settings.METHOD))) {
            throw new InputException(
                    shape.place(),
                    "the method " + settings.get(Settings.METHOD) + " cannot move free boundaries: choose one of "
                            + String.join(", ", ShapeMethod.NAMES)
                            + ", or give the shape a displacement with a few parameters");
        }
        if (settings.get(Settings.EIGENPAIRS) > 0 || settings.get(Settings.HESSIAN_LEVELS) > 1) {
            throw new InputException(
                    shape.place(),
                    "solver.eigenpairs and solver.hessian_levels cannot be used with free boundaries: remove them, or give the"
                            + " shape a displacement with a few parameters");
        }
    }
}
