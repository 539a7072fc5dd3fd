package org.costate.model;

import java.util.List;
import java.util.Map;
import org.costate.form.Scalar;
import org.costate.form.Slot;
import org.costate.risk.RiskMeasure;

/**
 * How the objective, the constraints and the outputs of a case follow from its experiments. Each is a function of slots of
 * kind {@link Slot.Kind#RISK}, whose component is the number of a term. It is the same for every experiment.
 *
 * @param objective what is added to the sum of the experiments' own objectives
 * @param summed the measures that are within that sum already
 */
public record RiskTerms(
        List<Term> terms, Scalar objective, Scalar summed, List<Limit> constraints, Map<String, Scalar> outputs) {

    /**
     * A number that each experiment gives, and the measure that is taken of it.
     *
     * @param title what the user knows it by, which unlike its name another term may have too
     * @param constraint its place among the constraints of an experiment's model, which have no limits and only serve to give
     *     derivatives. It is negative for a term that is the model's output of that name
     */
    public record Term(String name, String title, RiskMeasure measure, int constraint) {}

    public record Limit(String name, Scalar value, double lower, double upper) {}

    static Scalar slot(int term) {
        return Scalar.of(Slot.of(Slot.Kind.RISK, 0, term));
    }

    /** The number of constraints in an experiment's model. */
    public int constraintTerms() {
        return (int) terms.stream().filter(term -> term.constraint() >= 0).count();
    }
}
