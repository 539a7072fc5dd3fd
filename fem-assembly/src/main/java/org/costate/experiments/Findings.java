package org.costate.experiments;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.costate.assembly.Quantities;
import org.costate.comm.Communicator;
import org.costate.experiments.Messages.Message;
import org.costate.model.CaseDefinition;
import org.costate.model.ExperimentModels;
import org.costate.model.RiskTerms;
import org.costate.optimise.reduced.Evaluation;
import org.costate.optimise.reduced.ReducedPoint;
import org.costate.problem.Iterate;

/**
 * What a user is told of all experiments, for some controls. An experiment without a solution gives NaN.
 *
 * @param terms for each of the {@link RiskTerms#terms}, its value in each experiment
 * @param predictions for each table of observations, a value for each row
 */
public record Findings(double[][] terms, List<double[]> predictions, List<String> warnings, List<String> faults) {
    /** Thousands of experiments may each have the same thing to say, with other numbers. */
    private static final int MOST_MESSAGES = 5;

    /** Collective among all groups. */
    static Findings gather(Pool pool, Communicator across) {
        ExperimentModels models = pool.models();
        List<RiskTerms.Term> wanted = models.terms().terms();
        double[][] terms = new double[wanted.size()][models.count()];
        List<CaseDefinition.Readings> tables = models.definition().observations().stream()
                .map(CaseDefinition.Observations::readings)
                .toList();
        List<double[]> predictions =
                tables.stream().map(table -> new double[table.count()]).toList();
        Map<String, Integer> warnings = new LinkedHashMap<>();
        Map<String, Integer> faults = new LinkedHashMap<>();
        for (int e : pool.indices()) {
            pool.visit(e, experiment -> {
                if (!(experiment.evaluation() instanceof ReducedPoint point)) {
                    Arrays.stream(terms).forEach(term -> term[e] = Double.NaN);
                    for (int t = 0; t < tables.size(); t++) {
                        for (int row : tables.get(t).rowsOf(e)) {
                            predictions.get(t)[row] = Double.NaN;
                        }
                    }
                    note(faults, List.of(((Evaluation.Failure) experiment.evaluation()).reason() + "."), e);
                    return;
                }
                Quantities quantities = experiment.discretisation().quantities();
                Iterate iterate = experiment.iterate();
                Map<String, Double> outputs = quantities.outputs(iterate);
                double[] constraints = point.constraintValues();
                for (int k = 0; k < terms.length; k++) {
                    RiskTerms.Term term = wanted.get(k);
                    terms[k][e] = term.constraint() >= 0
                            ? constraints[term.constraint()]
                            : outputs.getOrDefault(term.name(), Double.NaN);
                }
                List<double[]> own = quantities.predictions(iterate);
                for (int t = 0; t < tables.size(); t++) {
                    int[] rows = tables.get(t).rowsOf(e);
                    for (int i = 0; i < rows.length; i++) {
                        predictions.get(t)[rows[i]] = own.get(t)[i];
                    }
                }
                note(warnings, quantities.warnings(iterate), e);
                note(faults, quantities.faults(iterate), e);
            });
        }
        Arrays.stream(terms).forEach(across::sum);
        predictions.forEach(across::sum);
        return new Findings(terms, predictions, texts(warnings, models, across), texts(faults, models, across));
    }

    private static void note(Map<String, Integer> firstSaid, List<String> texts, int experiment) {
        boolean room = firstSaid.size() < MOST_MESSAGES;
        texts.stream().filter(text -> room).forEach(text -> firstSaid.putIfAbsent(text, experiment));
    }

    /** Each text once, with the first experiment that has it. */
    private static List<String> texts(Map<String, Integer> firstSaid, ExperimentModels models, Communicator across) {
        List<Message> own = new ArrayList<>();
        firstSaid.forEach((text, experiment) -> own.add(new Message(experiment, text)));
        Map<String, String> distinct = new LinkedHashMap<>();
        for (Message message : Messages.gather(across, own)) {
            if (message.experiment() == 0 || distinct.size() < MOST_MESSAGES) {
                distinct.putIfAbsent(message.text(), message.named(models.experiments()));
            }
        }
        return List.copyOf(distinct.values());
    }
}
