package org.costate.run;

import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.costate.assembly.Discretisation;
import org.costate.model.Case;
import org.costate.part.Part;
import org.costate.problem.Constraint;
import org.costate.problem.Iterate;
import org.costate.problem.Problem;
import org.costate.results.Manifest;
import org.costate.results.PointArray;
import org.costate.results.RunDirectory;
import org.costate.results.SensorTable;
import org.costate.results.Solution;
import org.costate.results.Summary.ConstraintValue;
import org.costate.results.Summary.PartSize;
import org.costate.team.Worker;

/** What the executors know of the last iterate, for the summary. */
record Findings(
        Map<String, Double> outputs,
        Map<String, Double> scalars,
        Map<String, ConstraintValue> constraints,
        List<String> warnings)
        implements Serializable {
    static final Findings NONE = new Findings(Map.of(), Map.of(), Map.of(), List.of());

    /** Writes the workers' iterate for ParaView and as sensor readings, and evaluates it. Collective. */
    static Findings publish(Worker worker, RunDirectory directory, Manifest manifest) {
        Site site = Site.of(worker);
        Discretisation discretisation = site.discretisation();
        Iterate iterate = worker.iterate();
        Solution.write(directory, site.part(), PointArray.of(discretisation.fields(iterate)), worker.exchange());
        List<Case.Observations> observations = site.plan().definition().observations();
        if (!observations.isEmpty()) {
            List<double[]> predictions = discretisation.predictions(iterate);
            if (worker.exchange().rank() == 0) {
                new SensorTable(observations, predictions, site.plan().dimension()).writeTo(directory, manifest);
            }
        }
        return new Findings(
                discretisation.outputs(iterate),
                discretisation.scalars(iterate),
                constraints(worker.problem(), iterate),
                discretisation.warnings(iterate));
    }

    private static Map<String, ConstraintValue> constraints(Problem problem, Iterate iterate) {
        Map<String, ConstraintValue> found = new LinkedHashMap<>();
        List<Constraint> constraints = problem.constraints();
        if (constraints.stream().allMatch(Constraint::hidden)) {
            return found;
        }
        double[] values = problem.at(iterate.state(), iterate.control()).constraintValues();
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
            Site site = Site.of(worker);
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
                    Arrays.stream(worker.exchange().allGather(own))
                            .map(counts -> new PartSize(counts[0], counts[1], counts[2], counts[3]))
                            .toList());
        }
    }
}
