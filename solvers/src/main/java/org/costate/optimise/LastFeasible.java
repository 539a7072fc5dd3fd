package org.costate.optimise;

import java.util.Map;
import org.costate.problem.Iterate;

/**
 * The last controls at which a full-space method had the equations nearly solved. The objective has not been seen to fall
 * at any later ones, so a method that takes over starts from these.
 */
public record LastFeasible(double[] control) {
    private static final String KEY = "last_feasible_control";

    /** An error of the equations that leaves the objective about right. */
    public static final double NEARLY = 0.05;

    public static LastFeasible from(Iterate iterate) {
        return new LastFeasible(iterate.extras().getOrDefault(KEY, iterate.control()));
    }

    /** What is stored with an iterate whose equations have this error. */
    public Map<String, double[]> extras(double equationError) {
        return equationError <= NEARLY ? Map.of() : Map.of(KEY, control);
    }
}
