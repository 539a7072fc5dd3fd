package org.costate.run;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.costate.experiments.ExperimentsDiscretisation;
import org.costate.experiments.ExperimentsQuantities;
import org.costate.model.Experiments;
import org.costate.part.Part;
import org.costate.problem.Iterate;
import org.costate.results.Checkpoint;
import org.costate.results.Command;
import org.costate.results.ExperimentStates;
import org.costate.results.ExperimentTable;
import org.costate.results.RunDirectory;
import org.costate.results.Summary;
import org.costate.shape.MovingDomain;
import org.costate.team.Settings;
import org.costate.team.Worker;
import org.jspecify.annotations.Nullable;

/** What only a run with experiments writes at its end. */
final class ExperimentResults {
    private ExperimentResults() {}

    /**
     * Collective within the first group: writes the table of experiments, and tries an optimum on fresh samples.
     *
     * @return null for a case without experiments
     */
    static Summary.@Nullable Ensemble write(
            Worker worker, RunDirectory directory, boolean solved, boolean optimal, List<String> warnings) {
        if (!(LocalProblem.of(worker).discretisation() instanceof ExperimentsDiscretisation all)) {
            return null;
        }
        Experiments experiments = all.models().experiments();
        Iterate iterate = worker.iterate();
        if (solved) {
            ExperimentTable table =
                    ExperimentTable.of(all.models(), all.quantities().findings(iterate));
            if (worker.comm().rank() == 0) {
                table.writeTo(directory);
            }
        }
        Summary.FreshSamples fresh = null;
        // A reading belongs to the sample that it was taken of.
        if (optimal
                && experiments.areDrawn()
                && all.models().definition().observations().isEmpty()) {
            worker.progress("trying the optimum on " + experiments.count() + " fresh samples");
            ExperimentsQuantities.FreshSamples found = all.quantities().onFreshSamples(iterate);
            if (!found.failure().isEmpty()) {
                warnings.add("the optimum could not be tried on all fresh samples: " + found.failure());
            }
            fresh = new Summary.FreshSamples(
                    estimate(found.objective()), estimates(found.constraints()), estimates(found.outputs()));
        }
        return new Summary.Ensemble(experiments.count(), all.grid().groups(), fresh);
    }

    /** On the driver: has every group store the states of its experiments, beside the last iterate. */
    static void writeStates(RestartableTeam team, RunAddress address, Checkpoint last, SolveSchedule schedule) {
        ExperimentStates states = new ExperimentStates(
                last.row().iteration(),
                last.stored().iterate().writer(),
                schedule.plan().settings().get(Settings.SNAPSHOTS));
        boolean multipliers = schedule.manifest().command() == Command.SOLVE;
        team.runOnAllGroups("write the experiments", worker -> {
            writeStates(worker, address.open(), states, multipliers);
            return true;
        });
    }

    private static void writeStates(
            Worker worker, RunDirectory directory, ExperimentStates states, boolean multipliers) {
        LocalProblem local = LocalProblem.of(worker);
        ExperimentsDiscretisation all = (ExperimentsDiscretisation) local.discretisation();
        if (all.grid().leads() && worker.comm().rank() == 0) {
            states.clear(directory);
        }
        // No other rank writes before this one has begun the visit.
        worker.comm().sum(0);
        int stored = local.plan().settings().get(Settings.STORED_EXPERIMENTS);
        all.visit(worker.iterate(), stored, multipliers, (experiment, discretisation, iterate) -> {
            if (experiment > 0) {
                Part part = worker.find(MovingDomain.class)
                        .map(domain -> domain.part(iterate.control()))
                        .orElse(local.part());
                states.write(directory, experiment, discretisation, iterate, part);
            }
        });
    }

    private static Map<String, Summary.Estimate> estimates(Map<String, ExperimentsQuantities.Estimate> found) {
        Map<String, Summary.Estimate> all = new LinkedHashMap<>();
        found.forEach((name, value) -> all.put(name, estimate(value)));
        return all;
    }

    private static Summary.Estimate estimate(ExperimentsQuantities.Estimate found) {
        return new Summary.Estimate(found.value(), found.standardError());
    }
}
