package org.costate.run;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.costate.assembly.Discretisation;
import org.costate.element.Real;
import org.costate.input.InputException;
import org.costate.input.Place;
import org.costate.linalg.Vectors;
import org.costate.model.CaseDefinition;
import org.costate.optimise.reduced.ReducedProblem;
import org.costate.problem.Iterate;
import org.costate.results.RunDirectory;
import org.costate.results.Spread;
import org.costate.results.Uncertainty;
import org.costate.space.DisplayField;
import org.costate.team.Settings;
import org.costate.team.Worker;
import org.costate.uncertainty.Laplace;
import org.costate.uncertainty.Posterior;
import org.costate.uncertainty.Propagation;

/**
 * What the Laplace approximation says of an optimum.
 *
 * @param variances one for each control field
 */
record UncertaintyStudy(Spread spread, List<DisplayField> variances) {
    /** Refuses settings that ask for an uncertainty which the case does not have. */
    static void check(CaseDefinition definition, Settings settings) {
        Place file = Place.of(definition.equations().place().file());
        boolean sampled = settings.get(Settings.POSTERIOR_SAMPLES) > 0;
        if ((sampled || settings.get(Settings.EIGENPAIRS) > 0)
                && definition.observations().isEmpty()) {
            throw new InputException(
                    file,
                    (sampled ? "solver.posterior_samples" : "solver.eigenpairs")
                            + " asks how well the data fix the controls, but there are no [[observations]]");
        }
        if (sampled && eigenpairs(definition, settings) == 0) {
            throw new InputException(
                    file,
                    "solver.posterior_samples are drawn from the Laplace approximation: also set solver.eigenpairs,"
                            + " for example to 50");
        }
    }

    /** Collective: stores the tables of {@code uncertainty/}, if the case asks for them and has a posterior. */
    static Optional<UncertaintyStudy> of(Worker worker, RunDirectory directory, List<String> warnings) {
        LocalProblem local = LocalProblem.of(worker);
        Settings settings = local.plan().settings();
        int eigenpairs = eigenpairs(local.plan().definition(), settings);
        if (eigenpairs == 0) {
            return Optional.empty();
        }
        Discretisation discretisation = local.discretisation();
        ReducedProblem problem = ReducedProblem.of(worker);
        Iterate optimum = worker.iterate();
        Misfit misfit = Misfit.of(worker);
        Posterior posterior = Laplace.at(problem, optimum, eigenpairs, worker::progress);
        if (!(posterior instanceof Posterior.Gaussian gaussian)) {
            warnings.add("no variance was stored, because " + ((Posterior.Undefined) posterior).reason());
            return Optional.empty();
        }
        if (gaussian.truncated()) {
            warnings.add("the last of the " + eigenpairs
                    + " eigenvalues is still above 1, so the variance is too large: raise solver.eigenpairs");
        }
        if (!discretisation.unknowns().space().model().pointwise().isEmpty()) {
            warnings.add(
                    "the Laplace approximation does not hold pointwise constraints exactly, so the uncertainty is unreliable wherever one is active");
        }
        if (!discretisation.unknowns().space().model().l1().isEmpty()) {
            warnings.add(
                    "an L1 cost has no curvature, so the uncertainty is what it would be without that cost, also where a control is zero");
        }
        misfit.disagreement(gaussian.covariance().effectiveControls()).ifPresent(warnings::add);
        worker.progress("uncertainty: intervals");
        PosteriorSpread numbers = new PosteriorSpread(discretisation, problem, optimum, gaussian);
        Spread spread = numbers.spread(warnings);
        Uncertainty tables = new Uncertainty(
                discretisation, optimum, directory.uncertainty(), local.plan().dimension());
        tables.write(gaussian);
        if (settings.get(Settings.POSTERIOR_SAMPLES) > 0) {
            worker.progress("uncertainty: samples");
            Supplier<double[]> changes = gaussian.covariance().sampler(settings.get(Settings.POSTERIOR_SEED));
            Propagation outputs = numbers.propagation();
            tables.writeSamples(
                    settings.get(Settings.POSTERIOR_SAMPLES),
                    () -> Vectors.plus(optimum.control(), 1, changes.get()),
                    numbers.outputNames(),
                    outputs::at);
        }
        return Optional.of(new UncertaintyStudy(spread, tables.variances(gaussian)));
    }

    /**
     * Each scalar control needs a pair of its own. If there are no others, that costs about one Newton step, and a case
     * that states its noise gets them unasked.
     */
    private static int eigenpairs(CaseDefinition definition, Settings settings) {
        int scalars = definition.controls().stream()
                .filter(control -> control.element() instanceof Real)
                .mapToInt(control -> Math.max(1, control.length()))
                .sum();
        int needed = Math.min(scalars, PosteriorSpread.MOST_CORRELATED);
        if (settings.has(Settings.EIGENPAIRS)) {
            int asked = settings.get(Settings.EIGENPAIRS);
            return asked == 0 ? 0 : Math.max(asked, needed);
        }
        boolean few = scalars == needed
                && definition.controls().stream()
                        .allMatch(control -> control.element() instanceof Real && control.inTime() == null);
        return few && (Misfit.hasStatedNoise(definition) || settings.get(Settings.POSTERIOR_SAMPLES) > 0) ? scalars : 0;
    }
}
