package org.costate.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.costate.assembly.Discretisation;
import org.costate.comm.Communicator;
import org.costate.design.DesignFiles;
import org.costate.model.CaseDefinition;
import org.costate.optimise.reduced.ReducedProblem;
import org.costate.part.Part;
import org.costate.problem.Iterate;
import org.costate.results.Manifest;
import org.costate.results.OutputTable;
import org.costate.results.RunDirectory;
import org.costate.results.SensorTable;
import org.costate.results.Series;
import org.costate.results.ShapeMesh;
import org.costate.results.Solution;
import org.costate.results.Uncertainty;
import org.costate.results.VtuArray;
import org.costate.shape.MovingDomain;
import org.costate.space.DisplayField;
import org.costate.team.Settings;
import org.costate.team.Worker;
import org.costate.time.TransientDiscretisation;
import org.costate.uncertainty.Laplace;
import org.costate.uncertainty.Posterior;

/** Writes the workers' last iterate for ParaView and the report, over time, and as sensor readings. */
final class ResultFiles {
    private ResultFiles() {}

    /**
     * Returns the warnings about what was written. Collective.
     *
     * @param solved whether the iterate solves the equations. If not, it has no predictions, and is only to look at
     * @param optimal whether it is an optimum, which alone has an uncertainty
     */
    static List<String> write(
            Worker worker, RunDirectory directory, Manifest manifest, boolean solved, boolean optimal) {
        LocalProblem local = LocalProblem.of(worker);
        Discretisation discretisation = local.discretisation();
        Settings settings = local.plan().settings();
        Iterate iterate = worker.iterate();
        clearTables(directory, worker.comm());
        List<String> warnings = new ArrayList<>(discretisation.quantities().warnings(iterate));
        warnings.addAll(local.plan().model(local.plan().stages().last()).warnings());
        Part part = LocalProblem.movedPart(worker);
        worker.find(MovingDomain.class).ifPresent(domain -> {
            warnings.addAll(domain.warnings(iterate));
            ShapeMesh.write(directory, part, worker.comm());
        });
        List<CaseDefinition.Observations> observations =
                local.plan().definition().observations();
        if (solved && !observations.isEmpty()) {
            List<double[]> predictions = discretisation.quantities().predictions(iterate);
            if (worker.comm().rank() == 0) {
                new SensorTable(observations, predictions, local.plan().dimension()).writeTo(directory, manifest);
            }
        }
        if (discretisation instanceof TransientDiscretisation inTime) {
            Series.write(directory, inTime, part, iterate, settings.get(Settings.SNAPSHOTS));
            writeOutputs(directory, manifest, inTime, iterate);
        }
        List<DisplayField> fields = discretisation.iterates().fields(iterate);
        List<VtuArray> arrays = VtuArray.of(fields);
        if (optimal && settings.get(Settings.EIGENPAIRS) > 0) {
            Optional<Uncertainty> uncertainty = uncertainty(worker, warnings);
            if (uncertainty.isPresent()) {
                uncertainty.get().writeTo(directory, local.plan().dimension());
                arrays = uncertainty.get().beside(arrays);
            }
        }
        // A march that fails leaves no states at the end.
        if (solved || !(discretisation instanceof TransientDiscretisation inTime) || inTime.reachesEnd(iterate)) {
            Solution.write(directory, part, arrays, worker.comm());
            Previews.write(worker, fields, directory.endPreview());
            warnings.addAll(new DesignFiles(discretisation, part, fields, settings)
                    .writeTo(directory.folder(), manifest.files()));
        }
        return warnings;
    }

    private static void writeOutputs(
            RunDirectory directory, Manifest manifest, TransientDiscretisation inTime, Iterate iterate) {
        List<String> files = manifest.files();
        if (files != null && files.contains(RunDirectory.OUTPUTS)) {
            Map<String, double[]> outputs = inTime.outputsInTime(iterate);
            int levels = outputs.values().stream()
                    .mapToInt(values -> values.length)
                    .max()
                    .orElse(0);
            if (inTime.problem().comm().rank() == 0 && levels > 0) {
                new OutputTable(
                                IntStream.range(0, levels)
                                        .mapToDouble(inTime::timeAfter)
                                        .toArray(),
                                outputs)
                        .writeTo(directory);
            }
        }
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
        LocalProblem local = LocalProblem.of(worker);
        int eigenpairs = local.plan().settings().get(Settings.EIGENPAIRS);
        Posterior posterior = Laplace.at(ReducedProblem.of(worker), worker.iterate(), eigenpairs, worker::progress);
        if (!(posterior instanceof Posterior.Gaussian gaussian)) {
            warnings.add("no variance was stored, because " + ((Posterior.Undefined) posterior).reason());
            return Optional.empty();
        }
        if (gaussian.truncated(local.discretisation().controlCount())) {
            warnings.add("the last of the " + eigenpairs
                    + " eigenvalues is still above 1, so the variance is too large:" + " raise solver.eigenpairs");
        }
        return Optional.of(new Uncertainty(local.discretisation(), worker.iterate(), gaussian));
    }
}
