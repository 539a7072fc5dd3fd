package org.costate.optimise.mma;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.costate.comm.Communicator;
import org.costate.comm.Threads;
import org.costate.linalg.Vectors;
import org.costate.optimise.mma.Subproblem.Minimum;
import org.costate.optimise.mma.Subproblem.Row;
import org.costate.optimise.quasinewton.Slice;
import org.junit.jupiter.api.Test;

/** Random subproblems, whose conditions of optimality are checked with the model written out in its textbook form. */
class DualAscentTest {
    private static final double PRICE = 1e6;

    @Test
    void theStepAndTheMultipliersAreOptimal() {
        for (int seed = 0; seed < 300; seed++) {
            Subproblem drawn = draw(seed, Communicator.alone());
            Minimum found = new DualAscent(drawn).solve(new double[drawn.rows().size()]);
            double[] step = found.step();
            for (int i = 0; i < drawn.rows().size(); i++) {
                Row row = drawn.rows().get(i);
                double excess = row.excess();
                for (int j = 0; j < step.length; j++) {
                    excess += model(row.slope()[j], step[j], drawn.distance()[j], row.linear());
                }
                double unit = Arrays.stream(row.slope()).map(Math::abs).sum();
                if (found.multipliers()[i] < row.mostMultiplier()) {
                    assertThat(excess / unit).as("seed %d", seed).isLessThan(1e-6);
                }
                if (found.multipliers()[i] > row.leastMultiplier()) {
                    assertThat(excess / unit).as("seed %d", seed).isGreaterThan(-1e-6);
                }
            }
            for (int j = 0; j < step.length; j++) {
                assertThat(step[j]).isBetween(drawn.least()[j], drawn.most()[j]);
                double least = lagrangian(drawn, found.multipliers(), j, step[j]);
                for (double shift : new double[] {-1e-4, 1e-4}) {
                    double near = Math.max(drawn.least()[j], Math.min(drawn.most()[j], step[j] + shift));
                    assertThat(lagrangian(drawn, found.multipliers(), j, near))
                            .as("seed %d", seed)
                            .isGreaterThanOrEqualTo(least - 1e-12 * Math.abs(least));
                }
            }
        }
    }

    @Test
    void theRanksDoNotMatter() {
        for (int seed = 0; seed < 10; seed++) {
            int chosen = seed;
            Subproblem whole = draw(seed, Communicator.alone());
            double[] guess = new double[whole.rows().size()];
            double[] alone = new DualAscent(whole).solve(guess).step();
            Threads.run(
                    3,
                    comm -> assertThat(new DualAscent(draw(chosen, comm))
                                    .solve(guess)
                                    .step())
                            .containsExactly(new Slice(comm, alone.length).own(alone), within(1e-5)));
        }
    }

    /** Up to four constraints in any units: convex ones, equations and ranges. Some cannot be met. */
    private static Subproblem draw(int seed, Communicator comm) {
        SplittableRandom random = new SplittableRandom(seed);
        int size = random.nextInt(3, 40);
        Slice slice = new Slice(comm, size);
        double[] distance = random.doubles(size, 0.2, 5).toArray();
        List<Row> rows = new ArrayList<>();
        for (int k = random.nextInt(4); k >= 0; k--) {
            double unit = Math.pow(10, random.nextInt(-9, 10));
            double[] slope = slice.own(random.doubles(size, -unit, unit).toArray());
            double excess = unit * size * random.nextDouble(-0.02, 0.02);
            int kind = random.nextInt(3);
            rows.add(new Row(excess, slope, kind > 0, kind == 1 ? -PRICE / unit : 0, PRICE / unit));
            if (kind == 2) {
                rows.add(new Row(-excess - 0.01 * unit, Vectors.scaled(-1, slope), true, 0, PRICE / unit));
            }
        }
        return new Subproblem(
                comm,
                slice.own(random.doubles(size, -1, 1).toArray()),
                slice.constant(Math.pow(10, random.nextInt(-5, 1))),
                slice.own(distance),
                slice.own(random.doubles(size, -0.1, 0).toArray()),
                slice.own(random.doubles(size, 0, 0.1).toArray()),
                rows);
    }

    private static double lagrangian(Subproblem drawn, double[] multipliers, int j, double d) {
        double sigma = drawn.distance()[j];
        double sum = model(drawn.slope()[j], d, sigma, false)
                + drawn.damping()[j] * sigma * sigma * d * d / (sigma * sigma - d * d);
        for (int i = 0; i < multipliers.length; i++) {
            Row row = drawn.rows().get(i);
            sum += multipliers[i] * model(row.slope()[j], d, sigma, row.linear());
        }
        return sum;
    }

    /** p / (U - x) + q / (x - L) + r. */
    private static double model(double g, double d, double sigma, boolean linear) {
        return linear
                ? g * d
                : sigma * sigma * (Math.max(g, 0) / (sigma - d) + Math.max(-g, 0) / (sigma + d)) - sigma * Math.abs(g);
    }
}
