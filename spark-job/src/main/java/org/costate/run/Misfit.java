package org.costate.run;

import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.costate.assembly.Discretisation;
import org.costate.model.CaseDefinition;
import org.costate.model.Observations;
import org.costate.team.Worker;

/**
 * How far the predictions are from the readings, beside the noise that the objective implies.
 *
 * @param chiSquared the sum of weight · (misfit / sigma)² over all tables, in which a robust loss caps each outlier
 * @param readings those with a positive weight
 */
record Misfit(double chiSquared, long readings) implements Serializable {
    /** Collective: at the worker's iterate. */
    static Misfit of(Worker worker) {
        Discretisation discretisation = LocalProblem.of(worker).discretisation();
        List<Observations> tables = discretisation.observations();
        List<double[]> predictions = discretisation.quantities().predictions(worker.iterate());
        double sum = 0;
        long count = 0;
        for (int t = 0; t < tables.size(); t++) {
            Observations table = tables.get(t);
            for (int row = 0; row < table.readings().count() && table.weight() > 0; row++, count++) {
                sum += table.withoutOutliers(row, predictions.get(t)[row]);
            }
        }
        return new Misfit(sum, count);
    }

    /** Whether the case has readings, and an error bar for each. */
    static boolean hasStatedNoise(CaseDefinition definition) {
        return !definition.observations().isEmpty()
                && definition.observations().stream()
                        .allMatch(table -> table.readings().sigmas().length > 0);
    }

    /** A warning if the misfit is out of all proportion to that noise, after so many controls were fitted. */
    Optional<String> disagreement(double fitted) {
        double freedom = readings - fitted;
        if (freedom < 1) {
            return Optional.empty();
        }
        // The cube root of chi-squared over its degrees of freedom is nearly normal (Wilson and Hilferty, 1931).
        double variance = 2 / (9 * freedom);
        double deviations = Math.abs(Math.cbrt(chiSquared / freedom) - 1 + variance) / Math.sqrt(variance);
        double factor = Math.sqrt(chiSquared / freedom);
        // Many readings would make a difference significant that changes no interval to speak of.
        if (deviations < 3 || Math.abs(factor - 1) < 0.2) {
            return Optional.empty();
        }
        return Optional.of(String.format(
                Locale.ROOT,
                "the misfit is %.2g times the noise that sigma and weight in [[observations]] state, so the intervals are"
                        + " too %s. If the model is right, divide each weight by %.3g",
                factor,
                factor > 1 ? "narrow" : "wide",
                factor * factor));
    }
}
