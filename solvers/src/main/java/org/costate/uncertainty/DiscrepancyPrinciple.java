package org.costate.uncertainty;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import org.costate.team.Journal;
import org.costate.team.Method;
import org.costate.team.OffsetJournal;
import org.costate.team.Outcome;
import org.costate.team.Settings;
import org.costate.team.Team;
import org.costate.uncertainty.WeightSearch.Trial;

/**
 * Morozov's principle: solves the problem for one weight after another, each from the last optimum, until the misfit is as
 * large as the noise.
 *
 * @param first solves the problem with the weight as written, from the first guess
 * @param later solves it with another weight, from the last optimum
 */
public record DiscrepancyPrinciple(Method first, Method later, Weight weight) implements Method {
    /** Chi-squared itself varies by more than this from one set of noise to the next, up to 20,000 readings. */
    private static final double TOLERANCE = 0.01;

    private static final int MOST_TRIALS = 30;
    private static final String BEGAN = "discrepancy_began";
    private static final String WEIGHT = "discrepancy_weight_";
    private static final String RATIO = "discrepancy_ratio_";

    /** The parameter that is chosen, in the problem that the workers hold. */
    public interface Weight {
        String name();

        double value();

        /** Makes the workers hold the problem with another value, and keeps their iterate. */
        void set(double value);

        /** Chi-squared at the workers' iterate, over its target. */
        double ratio();
    }

    @Override
    public Outcome solve(Team team, Settings settings, Journal journal) {
        List<Trial> trials = recall(journal.memory());
        int began = journal.memory().getOrDefault(BEGAN, 0.0).intValue();
        while (true) {
            Outcome outcome = trials.isEmpty()
                    ? first.solve(team, settings, journal)
                    : later.solve(
                            team, settings, new OffsetJournal(journal, began, "discrepancy", memory(trials, began)));
            if (!outcome.converged()) {
                return new Outcome(
                        outcome.reason(),
                        String.format(
                                Locale.ROOT,
                                "The discrepancy principle ended at %s = %.6g. %s",
                                weight.name(),
                                weight.value(),
                                outcome.message()));
            }
            Trial trial = new Trial(weight.value(), weight.ratio());
            if (Math.abs(trial.ratio() - 1) <= TOLERANCE) {
                return outcome;
            }
            trials.add(trial);
            OptionalDouble next = trials.size() < MOST_TRIALS ? WeightSearch.next(trials) : OptionalDouble.empty();
            if (next.isEmpty()) {
                return unreachable(trial);
            }
            began = journal.recorded();
            weight.set(next.getAsDouble());
        }
    }

    private Outcome unreachable(Trial last) {
        return new Outcome(
                Outcome.Reason.INFEASIBLE,
                String.format(
                        Locale.ROOT,
                        "No value of %1$s meets the discrepancy principle: at %1$s = %2$.3g, chi-squared is still %3$.3g"
                                + " times its target. %4$s Check sigma or weight in [[observations]], and that %1$s"
                                + " changes the fit, or give another discrepancy.target.",
                        weight.name(),
                        last.weight(),
                        last.ratio(),
                        last.ratio() > 1
                                ? "The model cannot fit the readings as closely as their stated noise asks."
                                : "The readings are fitted within their stated noise whatever the value."));
    }

    private static List<Trial> recall(Map<String, Double> memory) {
        List<Trial> trials = new ArrayList<>();
        for (int k = 0; memory.containsKey(WEIGHT + k); k++) {
            trials.add(new Trial(memory.getOrDefault(WEIGHT + k, 0.0), memory.getOrDefault(RATIO + k, 0.0)));
        }
        return trials;
    }

    private static Map<String, Double> memory(List<Trial> trials, int began) {
        Map<String, Double> memory = new HashMap<>(Map.of(BEGAN, (double) began));
        for (int k = 0; k < trials.size(); k++) {
            memory.put(WEIGHT + k, trials.get(k).weight());
            memory.put(RATIO + k, trials.get(k).ratio());
        }
        return memory;
    }
}
