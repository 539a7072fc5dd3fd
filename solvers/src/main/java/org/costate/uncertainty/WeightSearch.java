package org.costate.uncertainty;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * Seeks the positive weight at which a ratio that is monotone in it is one. It works in the logarithms of both, takes
 * secant steps of limited length until the root is enclosed, and then stays inside the enclosure.
 */
final class WeightSearch {
    private static final double DECADE = Math.log(10);

    /** Each optimum must be a fair start for the next, also if the weight is a deviation, which acts by its square. */
    private static final double LONGEST = DECADE;

    /** The first step may go the wrong way, towards a problem that is harder than any that needs solving. */
    private static final double FIRST = Math.log(2);

    /** A weight, and the ratio at its optimum. */
    record Trial(double weight, double ratio) {
        double x() {
            return Math.log(weight);
        }

        double y() {
            return Math.log(Math.max(Double.MIN_NORMAL, ratio));
        }
    }

    private WeightSearch() {}

    /** The next weight after some trials, or none if the ratio levels off short of one. */
    static OptionalDouble next(List<Trial> trials) {
        Comparator<Trial> miss = Comparator.comparingDouble(trial -> Math.abs(trial.y()));
        Optional<Trial> above = trials.stream().filter(t -> t.y() > 0).min(miss);
        Optional<Trial> below = trials.stream().filter(t -> t.y() <= 0).min(miss);
        Trial last = trials.get(trials.size() - 1);
        if (trials.size() == 1) {
            // Most weights loosen the fit as they grow. If this one tightens it, the next step turns back.
            return OptionalDouble.of(Math.exp(last.x() - Math.signum(last.y()) * FIRST));
        }
        if (above.isPresent() && below.isPresent()) {
            double a = above.get().x();
            double b = below.get().x();
            double secant = root(trials.get(trials.size() - 2), last);
            return OptionalDouble.of(Math.exp((secant - a) * (secant - b) < 0 ? secant : (a + b) / 2));
        }
        List<Trial> sorted =
                trials.stream().sorted(Comparator.comparingDouble(Trial::x)).toList();
        Trial least = sorted.get(0);
        Trial most = sorted.get(sorted.size() - 1);
        // On a plateau the trials tell no direction, so the search widens to either side in turn.
        boolean level = Math.abs(least.y() - most.y()) < 1e-6;
        boolean upwards = level ? last.equals(least) : miss.compare(most, least) < 0;
        int edge = upwards ? sorted.size() - 1 : 0;
        int inwards = upwards ? -1 : 1;
        Trial outer = sorted.get(edge);
        Trial inner = sorted.get(edge + inwards);
        if (!level && sorted.size() > 2 && levelsOff(sorted.get(edge + 2 * inwards), inner, outer)) {
            return OptionalDouble.empty();
        }
        double reach = Math.abs(root(inner, outer) - outer.x());
        return OptionalDouble.of(Math.exp(outer.x() - inwards * (reach < LONGEST ? reach : LONGEST)));
    }

    /** Whether the slope is falling, and is already too small to close the gap within ten thousand decades. */
    private static boolean levelsOff(Trial first, Trial second, Trial third) {
        double slope = Math.abs(slope(second, third));
        return slope < Math.abs(slope(first, second)) / 2 && 1e4 * DECADE * slope < Math.abs(third.y());
    }

    private static double slope(Trial a, Trial b) {
        return (b.y() - a.y()) / (b.x() - a.x());
    }

    private static double root(Trial a, Trial b) {
        return b.x() - b.y() / slope(a, b);
    }
}
