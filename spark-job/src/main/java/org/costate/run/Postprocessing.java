package org.costate.run;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.costate.assembly.Discretisation;
import org.costate.comm.Communicator;
import org.costate.model.CaseDefinition;
import org.costate.optimise.reduced.ReducedProblem;
import org.costate.part.Part;
import org.costate.problem.Constraint;
import org.costate.problem.Iterate;
import org.costate.results.Manifest;
import org.costate.results.VtuArray;
import org.costate.results.RunDirectory;
import org.costate.results.SensorTable;
import org.costate.results.Series;
import org.costate.results.Solution;
import org.costate.results.Summary;
import org.costate.results.Summary.ConstraintValue;
import org.costate.results.Summary.PartSize;
import org.costate.results.Uncertainty;
import org.costate.team.Settings;
import org.costate.team.Worker;
import org.costate.time.TransientDiscretisation;
import org.costate.uncertainty.Laplace;
import org.costate.uncertainty.Posterior;

/** What the executors know of the last iterate, for the summary. */
record Postprocessing(
        Map<String, Double> outputs,
        Map<String, Double> scalars,
        Map<String, ConstraintValue> constraints,
        List<String> warnings)
        implements Serializable {
    static final Postprocessing NONE = new Postprocessing(Map.of(), Map.of(), Map.of(), List.of());

    /**
     * Writes the workers' iterate for ParaView, over time and as sensor readings, and evaluates it. Collective.
     *
     * @param solved whether it solves the equations. If not, it has no outputs or predictions, and is only to look at
     * @param optimal whether it is an optimum, which alone has an uncertainty
     */
    static Postprocessing publish(
            Worker worker, RunDirectory directory, Manifest manifest, boolean solved, boolean optimal) {
        LocalProblem site = LocalProblem.of(worker);
        Discretisation discretisation = site.discretisation();
        Settings settings = site.plan().settings();
        Iterate iterate = worker.iterate();
        clearTables(directory, worker.comm());
        List<String> warnings = new ArrayList<>(discretisation.warnings(iterate));
        warnings.addAll(site.plan().model(site.plan().finalStage()).warnings());
        List<CaseDefinition.Observations> observations =
                site.plan().definition().observations();
        if (solved && !observations.isEmpty()) {
            List<double[]> predictions = discretisation.predictions(iterate);
            if (worker.comm().rank() == 0) {
                new SensorTable(observations, predictions, site.plan().dimension()).writeTo(directory, manifest);
            }
        }
        if (discretisation instanceof TransientDiscretisation inTime && settings.get(Settings.SNAPSHOTS) > 0) {
            Series.write(directory, inTime, site.part(), iterate, settings.get(Settings.SNAPSHOTS));
        }
        List<VtuArray> arrays = VtuArray.of(discretisation.fields(iterate));
        if (optimal && settings.get(Settings.EIGENPAIRS) > 0) {
            Optional<Uncertainty> uncertainty = uncertainty(worker, warnings);
            if (uncertainty.isPresent()) {
                uncertainty.get().writeTo(directory, site.plan().dimension());
                arrays = uncertainty.get().beside(arrays);
            }
        }
        // A march that fails leaves no states at the end.
        if (solved || !(discretisation instanceof TransientDiscretisation inTime) || inTime.reachesEnd(iterate)) {
            Solution.write(directory, site.part(), arrays, worker.comm());
            Previews.write(worker, directory.endPreview());
        }
        Map<String, Double> outputs = discretisation.outputs(iterate);
        Map<String, ConstraintValue> constraints = constraints(discretisation, iterate);
        if (!solved) {
            constraints.replaceAll((name, value) -> new ConstraintValue(Double.NaN, Double.NaN));
        }
        return new Postprocessing(
                solved ? outputs : Summary.unknown(outputs), discretisation.scalars(iterate), constraints, warnings);
    }

    /** Why the workers' iterate is no solution even if its residuals are small. Collective. */
    static String[] faults(Worker worker) {
        return LocalProblem.of(worker).discretisation().faults(worker.iterate()).toArray(String[]::new);
    }

    Postprocessing withWarnings(List<String> more) {
        return new Postprocessing(
                outputs,
                scalars,
                constraints,
                Stream.concat(more.stream(), warnings.stream()).toList());
    }

    /** A team that was lost while it wrote them may have had more partitions, whose files would be read as rows. */
    private static void clearTables(RunDirectory directory, Communicator comm) {
        if (comm.rank() == 0) {
            directory.series().delete("");
            directory.uncertainty().delete("");
        }
        comm.sum(0);
    }

    private static Optional<Uncertainty> uncertainty(Worker worker, List<String> warnings) {
        LocalProblem site = LocalProblem.of(worker);
        int eigenpairs = site.plan().settings().get(Settings.EIGENPAIRS);
        Posterior posterior = Laplace.at(ReducedProblem.of(worker), worker.iterate(), eigenpairs, worker::progress);
        if (!(posterior instanceof Posterior.Gaussian gaussian)) {
            warnings.add("no variance was stored, because " + ((Posterior.Undefined) posterior).reason());
            return Optional.empty();
        }
        if (gaussian.truncated(site.discretisation().controlCount())) {
            warnings.add("the last of the " + eigenpairs
                    + " eigenvalues is still above 1, so the variance is too large:" + " raise solver.eigenpairs");
        }
        return Optional.of(new Uncertainty(site.discretisation(), worker.iterate(), gaussian));
    }

    private static Map<String, ConstraintValue> constraints(Discretisation discretisation, Iterate iterate) {
        Map<String, ConstraintValue> found = new LinkedHashMap<>();
        List<Constraint> constraints = discretisation.problem().constraints();
        if (constraints.stream().allMatch(Constraint::hidden)) {
            return found;
        }
        double[] values = discretisation.constraintValues(iterate);
        for (int k = 0; k < values.length; k++) {
            if (!constraints.get(k).hidden()) {
                // The optimum changes with the limit as -μ. Subtracting keeps the sign off a zero.
                found.put(
                        constraints.get(k).name(),
                        new ConstraintValue(values[k], 0 - iterate.constraintMultipliers()[k]));
            }
        }
        return found;
    }

    /** The counts of free unknowns, and what each partition holds. */
    record Sizes(long states, long controls, List<PartSize> parts) implements Serializable {
        static final Sizes UNKNOWN = new Sizes(0, 0, List.of());

        /** Collective. */
        static Sizes of(Worker worker) {
            LocalProblem site = LocalProblem.of(worker);
            Part part = site.part();
            long[] own = {
                part.ownedCellCount(),
                part.cellCount() - part.ownedCellCount(),
                worker.iterate().state().length,
                worker.iterate().control().length
            };
            return new Sizes(
                    site.discretisation().stateCount(),
                    site.discretisation().controlCount(),
                    Arrays.stream(worker.comm().allGather(own))
                            .map(counts -> new PartSize(counts[0], counts[1], counts[2], counts[3]))
                            .toList());
        }
    }
}
