package org.costate.experiments;

import java.util.List;
import org.costate.form.ExpressionGraph;
import org.costate.form.Partial;
import org.costate.form.Scalar;
import org.costate.form.SecondPartial;
import org.costate.form.Slot;

/** A function F of the measures of some {@link org.costate.model.RiskTerms}. Arrays have an entry for each term. */
final class Combination {
    private final Scalar function;
    private final List<Partial> first;
    private final List<SecondPartial> second;

    Combination(Scalar function) {
        this.function = function;
        first = function.gradient(slot -> true);
        second = function.hessian(slot -> true, slot -> true);
    }

    /** The terms that it depends on. */
    int[] terms() {
        return function.slots().stream().mapToInt(Slot::component).toArray();
    }

    double value(double[] measures) {
        return evaluate(List.of(function), measures)[0];
    }

    double[] slopes(double[] measures) {
        double[] found = evaluate(first.stream().map(Partial::value).toList(), measures);
        double[] slopes = new double[measures.length];
        for (int k = 0; k < found.length; k++) {
            slopes[first.get(k).slot().component()] = found[k];
        }
        return slopes;
    }

    /** Adds a multiple of its second derivatives to a matrix. */
    void addCurvature(double factor, double[] measures, double[][] matrix) {
        double[] found = evaluate(second.stream().map(SecondPartial::value).toList(), measures);
        for (int k = 0; k < found.length && factor != 0; k++) {
            matrix[second.get(k).row().component()][second.get(k).column().component()] += factor * found[k];
        }
    }

    private static double[] evaluate(List<Scalar> scalars, double[] measures) {
        return new ExpressionGraph(scalars).values(slot -> measures[slot.component()]);
    }
}
