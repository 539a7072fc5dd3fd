package org.costate.verification.manufactured;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;

/** The random choices of one draw, which it notes as traits and keeps within what double precision can solve. */
final class Sampler {
    /**
     * The decades of the largest condition number, as estimated after equilibration. Rounding then moves a solution by
     * about 1e-6, a hundredth of {@link DrawResult#THRESHOLD}.
     */
    private static final double CONDITION = 10;

    private final Random random;
    private final boolean mild;
    private final List<String> traits = new ArrayList<>();
    private double spare = CONDITION;

    /** @param mild whether to keep every ratio within a factor of 3 */
    Sampler(long seed, boolean mild) {
        random = new Random(seed);
        this.mild = mild;
    }

    boolean mild() {
        return mild;
    }

    boolean chance(double probability) {
        return random.nextDouble() < probability;
    }

    int integer(int least, int most) {
        return least + random.nextInt(most - least + 1);
    }

    double uniform(double least, double most) {
        return least + (most - least) * random.nextDouble();
    }

    double logUniform(double least, double most) {
        return Math.exp(uniform(Math.log(least), Math.log(most)));
    }

    double sign() {
        return chance(0.5) ? 1 : -1;
    }

    <T> T oneOf(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    /**
     * A ratio from 1 to {@code most}, and one time in four the largest that can be afforded.
     *
     * @param power that with which the ratio enters the condition number
     */
    double ratio(double most, double power) {
        double decades = Math.log10(mild ? Math.min(most, 3) : most);
        if (power > 0) {
            decades = Math.min(decades, Math.max(0, spare) / power);
        }
        double ratio = Math.pow(10, decades * Math.min(1, uniform(0, 4.0 / 3)));
        spend(Math.pow(ratio, power));
        return ratio;
    }

    /** Counts a factor of the condition number. */
    void spend(double factor) {
        spare -= Math.log10(factor);
    }

    /** Lets all later ratios together raise the condition number by no more than this. */
    void allowOnly(double factor) {
        spare = Math.min(spare, Math.log10(factor));
    }

    void note(String trait) {
        traits.add(trait);
    }

    void note(Enum<?> trait) {
        note(label(trait));
    }

    double note(String name, double value) {
        note(String.format(Locale.ROOT, "%s=%.2g", name, value));
        return value;
    }

    List<String> traits() {
        return List.copyOf(traits);
    }

    static String label(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
