package org.costate.run;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.costate.assembly.Discretisation;
import org.costate.model.Model;
import org.costate.optimise.pointwise.PointwiseReport;
import org.costate.problem.Constraint;
import org.costate.problem.Iterate;
import org.costate.problem.PointwiseConstraints;
import org.costate.results.Fit;
import org.costate.results.Summary;
import org.costate.results.Summary.ConstraintValue;
import org.costate.shape.MovingDomain;
import org.costate.team.Worker;
import org.costate.time.TransientDiscretisation;
import org.jspecify.annotations.Nullable;

/** What the executors know of the last iterate, for the summary. */
record FinalValues(
        Map<String, Double> outputs,
        Map<String, Double> scalars,
        Map<String, ConstraintValue> constraints,
        @Nullable Fit fit,
        Summary.@Nullable Marched time,
        Summary.@Nullable Ensemble experiments,
        List<String> warnings)
        implements Serializable {
    static final FinalValues NONE = new FinalValues(Map.of(), Map.of(), Map.of(), null, null, null, List.of());

    /** Collective. An iterate that has not {@code solved} the equations has no outputs or constraints. */
    static FinalValues of(
            Worker worker, boolean solved, Summary.@Nullable Ensemble experiments, List<String> warnings) {
        Discretisation discretisation = LocalProblem.of(worker).discretisation();
        Iterate iterate = worker.iterate();
        Map<String, Double> outputs = discretisation.quantities().outputs(iterate);
        Map<String, ConstraintValue> constraints = constraints(discretisation, iterate);
        worker.find(PointwiseConstraints.class).stream()
                .flatMap(pointwise -> PointwiseReport.of(worker.comm(), pointwise, iterate).stream())
                .forEach(report -> constraints.put(
                        report.name(),
                        new ConstraintValue(report.worst().value(), 0 - report.multiplier(), report.violation())));
        if (!solved) {
            constraints.replaceAll((name, value) -> new ConstraintValue(Double.NaN, Double.NaN, Double.NaN));
        }
        return new FinalValues(
                solved ? outputs : Summary.unknown(outputs),
                discretisation.quantities().scalars(iterate),
                constraints,
                solved ? fit(discretisation, iterate) : null,
                discretisation.first() instanceof TransientDiscretisation inTime && (solved || experiments == null)
                        ? marched(inTime, iterate)
                        : null,
                experiments,
                warnings);
    }

    private static @Nullable Fit fit(Discretisation discretisation, Iterate iterate) {
        Model model = discretisation.unknowns().space().model();
        return model.observations().isEmpty()
                ? null
                : Fit.of(
                        model.source().observations(),
                        discretisation.observations(),
                        discretisation.quantities().predictions(iterate));
    }

    private static Summary.Marched marched(TransientDiscretisation inTime, Iterate iterate) {
        int steps = inTime.stepsTaken(iterate);
        return new Summary.Marched(steps, inTime.timeAfter(steps));
    }

    /** Why the workers' iterate is no solution even if its residuals are small. Collective. */
    static String[] faults(Worker worker) {
        List<String> faults = new ArrayList<>(
                LocalProblem.of(worker).discretisation().quantities().faults(worker.iterate()));
        worker.find(MovingDomain.class)
                .ifPresent(
                        domain -> faults.addAll(domain.faults(worker.iterate().control())));
        return faults.toArray(String[]::new);
    }

    FinalValues withWarnings(List<String> more) {
        return new FinalValues(
                outputs,
                scalars,
                constraints,
                fit,
                time,
                experiments,
                Stream.concat(more.stream(), warnings.stream()).toList());
    }

    private static Map<String, ConstraintValue> constraints(Discretisation discretisation, Iterate iterate) {
        Map<String, ConstraintValue> found = new LinkedHashMap<>();
        List<Constraint> constraints = discretisation.problem().constraints();
        if (constraints.stream().allMatch(Constraint::hidden)) {
            return found;
        }
        double[] values = discretisation.quantities().constraintValues(iterate);
        for (int k = 0; k < values.length; k++) {
            if (!constraints.get(k).hidden()) {
                // The optimum changes with the limit as -μ. Subtracting keeps the sign off a zero.
                found.put(
                        constraints.get(k).name(),
                        new ConstraintValue(
                                values[k],
                                0 - iterate.constraintMultipliers()[k],
                                Math.abs(values[k] - constraints.get(k).project(values[k]))));
            }
        }
        return found;
    }
}
