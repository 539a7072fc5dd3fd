package org.costate.optimise.pointwise;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.costate.problem.PointwiseConstraints;
import org.costate.team.Outcome;
import org.costate.team.Worker;

/**
 * Adds to the end of a method what the user must know of the pointwise constraints at the worker's iterate. Its methods are
 * collective.
 *
 * @param allowed the violation that each may keep
 */
public record PointwiseVerdict(Worker worker, double[] allowed) {

    public Outcome infeasible() {
        String violated = violations(reports(), PointwiseReport::free);
        return violated.isEmpty()
                ? Outcome.INFEASIBLE
                : new Outcome(
                        Outcome.Reason.INFEASIBLE,
                        "The problem seems infeasible: " + violated
                                + ", and that has stopped falling. Loosen the limits of"
                                + " [[constraints]] or the bounds of the controls.");
    }

    /** An optimum is none of the case if a constraint fails where it is only checked. */
    public Outcome completed(Outcome own) {
        List<PointwiseReport> reports = reports();
        if (!own.converged()) {
            String violated = violations(reports, PointwiseReport::free);
            return violated.isEmpty()
                    ? own
                    : new Outcome(own.reason(), own.message() + " At the last step, " + violated + ".");
        }
        for (PointwiseReport report : reports) {
            if (Double.isNaN(report.violation())) {
                return new Outcome(
                        Outcome.Reason.NOT_A_NUMBER,
                        "The constraint \"" + report.name() + "\" is not a number at "
                                + report.worst().place() + ".");
            }
        }
        String fixed = violations(reports, PointwiseReport::fixed);
        return fixed.isEmpty()
                ? own
                : new Outcome(
                        Outcome.Reason.INFEASIBLE,
                        "The problem is infeasible: " + fixed
                                + ", where a Dirichlet value or a start fixes it. Change that"
                                + " value, or leave the point out with `on` or with a limit that varies.");
    }

    private List<PointwiseReport> reports() {
        return worker.find(PointwiseConstraints.class)
                .map(constraints -> PointwiseReport.of(worker.comm(), constraints, worker.iterate()))
                .orElse(List.of());
    }

    private String violations(List<PointwiseReport> reports, Function<PointwiseReport, PointwiseReport.Worst> kind) {
        return IntStream.range(0, reports.size())
                .filter(k -> kind.apply(reports.get(k)).excess() > allowed[k])
                .mapToObj(reports::get)
                .map(report -> report.described(kind.apply(report)))
                .collect(Collectors.joining(", and "));
    }
}
