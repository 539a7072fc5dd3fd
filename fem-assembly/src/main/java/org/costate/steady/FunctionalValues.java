package org.costate.steady;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.costate.assembly.Lazy;
import org.costate.constraint.Unknowns;
import org.costate.functional.Functional;
import org.costate.functional.OuterFunction;
import org.costate.functional.Readings;
import org.costate.problem.Gradient;
import org.costate.space.Space;

/** The objective, which is functional 0, and the constraints at one steady point. All is collective, and is kept. */
final class FunctionalValues {
    private final Lazy<double[][]> predictions;
    private final Lazy<Double> objective;
    private final List<Lazy<OuterFunction.Expansion>> expansions;
    private final List<Lazy<Gradient>> gradients = new ArrayList<>();

    FunctionalValues(Unknowns unknowns, List<Functional> functionals, Readings readings, Supplier<double[][]> nodal) {
        Space space = unknowns.space();
        predictions = new Lazy<>(() -> {
            double[][] samples = readings.samples();
            readings.sample(0, space.values(nodal.get(), 0), samples);
            return readings.predictions(samples);
        });
        expansions = functionals.stream()
                .map(functional -> new Lazy<>(() -> functional.at(nodal.get(), 0)))
                .toList();
        objective = new Lazy<>(() -> expansion(0).value() + space.comm().sum(readings.cost(predictions.get())));
        for (Functional functional : functionals) {
            int k = gradients.size();
            gradients.add(new Lazy<>(() -> {
                double[][] at = nodal.get();
                double[][] sums = space.zeros();
                functional.addDerivative(
                        () -> space.values(at, 0), expansion(k), Functional.STEADY, () -> space.values(sums, 0));
                if (k == 0) {
                    readings.addDerivative(
                            0, readings.slopes(predictions.get()), space.values(at, 0), space.values(sums, 0));
                }
                return new Gradient(
                        unknowns.states().sum(sums), unknowns.constraints().pull(at, sums));
            }));
        }
    }

    /** With the sensors' misfit. */
    double objective() {
        return objective.get();
    }

    double[] constraints() {
        return expansions.stream()
                .skip(1)
                .mapToDouble(expansion -> expansion.get().value())
                .toArray();
    }

    OuterFunction.Expansion expansion(int functional) {
        return expansions.get(functional).get();
    }

    Gradient gradient(int functional) {
        return gradients.get(functional).get();
    }

    double[][] predictions() {
        return predictions.get();
    }
}
