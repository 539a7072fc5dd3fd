package org.costate.uncertainty;

import java.util.Arrays;
import java.util.Map;
import java.util.function.Function;
import org.costate.linalg.Vectors;
import org.costate.optimise.reduced.ReducedPoint;
import org.costate.optimise.reduced.ReducedProblem;
import org.costate.problem.Iterate;

/**
 * Carries the controls' uncertainty to some outputs, by solving the equations for other controls. So it serves any
 * output, with or without an adjoint. Every method is collective.
 *
 * @param outputs evaluates them at solved states
 * @param count how many there are
 */
public record Propagation(ReducedProblem problem, Iterate optimum, Function<Iterate, double[]> outputs, int count) {
    /** In standard deviations. A quotient over it keeps four digits where the outputs are curved on that scale. */
    private static final double STEP = 1e-4;

    /** They leave a standard deviation a relative standard error of at most 7%. */
    private static final int SAMPLES = 100;

    /** The outputs for some controls, which are NaN if the equations cannot be solved. */
    public double[] at(double[] control) {
        return problem.at(control, optimum) instanceof ReducedPoint point
                ? outputs.apply(new Iterate(
                        point.state(), control, optimum.multiplier(), optimum.constraintMultipliers(), Map.of()))
                : Vectors.constant(count, Double.NaN);
    }

    /**
     * The standard deviations of the outputs' linearisations. All are NaN if the equations cannot be solved nearby, or if
     * some change of the controls is unbounded.
     */
    public double[] deviations(Covariance covariance) {
        double[] variances = new double[count];
        double[] centre = at(optimum.control());
        covariance.forEachFactor(SAMPLES, (factor, weight) -> {
            if (Arrays.stream(variances).allMatch(Double::isNaN) || covariance.isUnbounded(factor)) {
                Arrays.fill(variances, Double.NaN);
                return;
            }
            double[] change = Vectors.plus(at(Vectors.plus(optimum.control(), STEP, factor)), -1, centre);
            Vectors.add(variances, weight / (STEP * STEP), Vectors.product(change, change));
        });
        return Arrays.stream(variances).map(Math::sqrt).toArray();
    }
}
