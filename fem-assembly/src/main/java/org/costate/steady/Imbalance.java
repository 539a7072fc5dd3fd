package org.costate.steady;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.costate.problem.Iterate;

/**
 * What the sources and boundary data of a floating state leave over. No solution exists unless they add up to zero.
 *
 * @param share of the gross flux
 */
record Imbalance(String name, double net, double share) {
    /** Interpolated data balance to a few times h², so more than this is worth a warning. */
    private static final double NOTABLE = 0.01;

    private static final double GROSS = 0.2;

    /** Collective. With the free states at zero, the residual holds what the data put in and take out. */
    static List<Imbalance> of(SteadyProblem plain, Border border, Iterate iterate) {
        List<Imbalance> found = new ArrayList<>();
        if (plain.modes.isEmpty()) {
            return found;
        }
        double[] sources = border.sources(iterate.state());
        double[] data = plain.at(new double[plain.start().state().length], iterate.control())
                .residual();
        Arrays.setAll(data, i -> Math.abs(data[i]));
        for (int j = 0; j < sources.length; j++) {
            FloatingMode mode = plain.modes.get(j);
            double net = Math.abs(sources[j]) * mode.volume();
            double gross = plain.comm().sum(mode.sum(data));
            if (gross > 0 && net > NOTABLE * gross) {
                found.add(new Imbalance(mode.name(), net, net / gross));
            }
        }
        return found;
    }

    /** Whether it is a mistake in the case, which no finer mesh would cure. */
    boolean gross() {
        return share > GROSS;
    }

    String message() {
        return String.format(
                Locale.ROOT,
                "%s is fixed only up to a constant, so the sources and boundary data of its equation must add up to zero."
                        + " They leave %.3g%s",
                name,
                net,
                gross()
                        ? ", so the equations have no solution. Add a [[dirichlet]] table for it, or leave an outlet free."
                        : ", which was spread evenly over the mesh");
    }
}
