package org.costate.run;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.costate.problem.Constraint;
import org.costate.problem.Iterate;
import org.costate.results.Summary.RoundingNoise;
import org.costate.steady.SteadyDiscretisation;
import org.costate.team.Worker;

/**
 * Finds the values that are zero but for rounding. No threshold on their size could, since a permeability is 1e-18 in SI
 * units. Such a value changes by more than itself when the last digits of the states and controls do.
 */
final class RoundedZeros {
    /** Beyond the rounding of a long sum, and below what any solve resolves. */
    private static final double DISTURBANCE = 1e-12;

    private RoundedZeros() {}

    /** Collective. It is empty unless the case is one steady problem, since any other would have to be solved again. */
    static Optional<RoundingNoise> among(FinalValues values, Worker worker) {
        if (!(LocalProblem.of(worker).discretisation() instanceof SteadyDiscretisation steady)) {
            return Optional.empty();
        }
        SplittableRandom random = new SplittableRandom(worker.comm().rank());
        Iterate iterate = worker.iterate();
        Iterate disturbed = new Iterate(
                disturbed(iterate.state(), random),
                disturbed(iterate.control(), random),
                iterate.multiplier(),
                iterate.constraintMultipliers(),
                Map.of());
        Map<String, Double> outputs = steady.quantities().outputs(disturbed);
        List<Constraint> constraints = steady.problem().constraints();
        double[] before = steady.quantities().constraintValues(iterate);
        double[] after = steady.quantities().constraintValues(disturbed);
        return Optional.of(new RoundingNoise(
                values.outputs().entrySet().stream()
                        .filter(output -> isNoise(output.getValue(), outputs.getOrDefault(output.getKey(), Double.NaN)))
                        .map(Map.Entry::getKey)
                        .toList(),
                IntStream.range(0, before.length)
                        .filter(k -> !constraints.get(k).hidden() && isNoise(before[k], after[k]))
                        .mapToObj(k -> constraints.get(k).name())
                        .toList()));
    }

    private static boolean isNoise(double value, double disturbed) {
        return value != 0 && Math.abs(disturbed - value) > Math.abs(value);
    }

    private static double[] disturbed(double[] vector, SplittableRandom random) {
        return Arrays.stream(vector)
                .map(entry -> entry * (1 + random.nextDouble(-DISTURBANCE, DISTURBANCE)))
                .toArray();
    }
}
