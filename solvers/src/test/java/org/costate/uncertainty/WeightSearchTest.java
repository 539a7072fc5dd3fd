package org.costate.uncertainty;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import org.costate.uncertainty.WeightSearch.Trial;
import org.junit.jupiter.api.Test;

class WeightSearchTest {
    /** The trials up to the root, or up to the search's end. */
    private static List<Trial> search(DoubleUnaryOperator ratio, double start) {
        List<Trial> trials = new ArrayList<>();
        for (OptionalDouble next = OptionalDouble.of(start); next.isPresent() && trials.size() < 30; ) {
            Trial trial = new Trial(next.getAsDouble(), ratio.applyAsDouble(next.getAsDouble()));
            trials.add(trial);
            next = Math.abs(trial.ratio() - 1) <= 0.01 ? OptionalDouble.empty() : WeightSearch.next(trials);
        }
        return trials;
    }

    /** Tikhonov's misfit, for data with these shares along singular vectors whose values fall by a decade each. */
    private static DoubleUnaryOperator tikhonov(double floor, double[] shares) {
        return weight -> {
            double sum = floor;
            for (int k = 0; k < shares.length; k++) {
                sum += shares[k] * Math.pow(weight / (weight + Math.pow(10, -k)), 2);
            }
            return sum;
        };
    }

    @Test
    void theRootIsFoundFromFarAwayWhicheverWayTheRatioGoes() {
        SplittableRandom random = new SplittableRandom(1);
        for (int draw = 0; draw < 2000; draw++) {
            double[] shares = random.doubles(1 + random.nextInt(6), 0, 3)
                    .map(power -> Math.pow(10, power))
                    .toArray();
            DoubleUnaryOperator rising = tikhonov(random.nextDouble(0.9), shares);
            double start = Math.pow(10, random.nextDouble(-9, 4));
            List<Trial> trials =
                    draw % 2 == 0 ? search(rising, start) : search(sd -> rising.applyAsDouble(1 / sd), 1 / start);
            assertThat(trials.get(trials.size() - 1).ratio()).as("%s", trials).isBetween(0.99, 1.01);
        }
    }

    @Test
    void aRatioThatLevelsOffEndsTheSearchEarly() {
        assertThat(search(tikhonov(4, new double[] {100, 10}), 1)).hasSizeLessThan(10);
        assertThat(search(tikhonov(0.1, new double[] {0.2, 0.1}), 0.01)).hasSizeLessThan(10);
    }
}
