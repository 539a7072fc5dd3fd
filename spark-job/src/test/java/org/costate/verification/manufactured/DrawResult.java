package org.costate.verification.manufactured;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.costate.assembly.Discretisation;
import org.costate.methods.Methods;
import org.costate.team.Method;
import org.costate.team.Outcome;
import org.costate.team.StepRecord;
import org.costate.time.Marching;
import org.costate.verification.Posed;

/**
 * What came of solving a draw.
 *
 * @param inner the applications of the state preconditioner that {@code krylov} does not count
 * @param error the largest relative L² error of a state or control
 * @param detail which that is, the safeguards that acted, and why the run did not converge
 */
record DrawResult(Status status, int steps, int krylov, int inner, double error, String detail) {
    /**
     * The relative error above which an answer is wrong. The default tolerance is 1e-8, and the weakest regularisation
     * drawn magnifies an error of the state a thousandfold in the control. That gives 1e-5, and rounding about 1e-6.
     * There is no error of discretisation. An error is relative to a field's variation, not to its offset.
     */
    static final double THRESHOLD = 1e-4;

    enum Status {
        RIGHT,
        WRONG,
        NOT_CONVERGED
    }

    static DrawResult of(Draw draw, String... overrides) {
        Posed posed = Posed.text(CaseText.of(draw), draw.partitions(), overrides);
        Method simulator = draw.forms().physics().time() == null ? Methods.simulator() : new Marching();
        Outcome outcome = posed.run(draw.simulation() ? simulator : Methods.optimiser(posed.loaded.settings()));
        Map<String, Double> errors = posed.ask(worker ->
                new HashMap<>(worker.get(Discretisation.class).quantities().outputs(worker.iterate())));
        Map.Entry<String, Double> worst = errors.entrySet().stream()
                .max(Comparator.comparingDouble(Map.Entry::getValue))
                .orElseThrow();
        String faults = posed.ask(worker ->
                String.join(" ", worker.get(Discretisation.class).quantities().faults(worker.iterate())));
        boolean converged = outcome.converged() && faults.isEmpty();
        List<StepRecord> steps = posed.steps;
        List<String> safeguards = posed.safeguards().stream()
                .filter(name -> !name.isEmpty())
                .distinct()
                .toList();
        return new DrawResult(
                !converged ? Status.NOT_CONVERGED : worst.getValue() <= THRESHOLD ? Status.RIGHT : Status.WRONG,
                steps.size() - 1,
                posed.krylovIterations(),
                steps.stream().mapToInt(StepRecord::innerIterations).sum(),
                worst.getValue(),
                (worst.getKey() + " " + safeguards + " " + outcome.message() + " " + faults).strip());
    }

    /** Of a run that gave no answer at all. */
    static DrawResult failed(String why) {
        return new DrawResult(Status.NOT_CONVERGED, 0, 0, 0, Double.NaN, why);
    }

    @Override
    public String toString() {
        return String.format(
                Locale.ROOT,
                "%s steps=%d krylov=%d inner=%d error=%.1e %s",
                status,
                steps,
                krylov,
                inner,
                error,
                detail);
    }
}
