package org.costate.verification.manufactured;

import java.util.List;
import java.util.SplittableRandom;

/**
 * One problem with a known solution.
 *
 * @param fromZero whether a state with an offset starts from zero all the same
 */
record Draw(int index, Family family, List<String> traits, Forms forms, Units units, boolean fromZero, int partitions) {
    /** The draws of a round: each family as a simulation, and then each with controls. */
    static final int ROUND = 2 * Family.values().length;

    /** A draw depends on its seed and index alone. */
    static Draw of(long seed, int index) {
        return of(seed, index, false);
    }

    /** A small draw without units or extreme coefficients, for the default method. */
    static Draw mild(long seed, int index) {
        return of(seed, index, true);
    }

    private static Draw of(long seed, int index, boolean mild) {
        Sampler sampler =
                new Sampler(new SplittableRandom(new SplittableRandom(seed).nextLong() + index).nextLong(), mild);
        Family family = Family.values()[index % Family.values().length];
        ControlKind kind = index % ROUND < ROUND / 2 ? ControlKind.NONE : sampler.oneOf(family.controls());
        sampler.note(kind == ControlKind.NONE ? "simulation" : Sampler.label(kind) + "-control");
        if (kind != ControlKind.NONE) {
            // A control is less well determined than the state that it is found from.
            sampler.spend(10);
        }
        if (kind == ControlKind.COEFFICIENT) {
            // Beside extreme coefficients the state would depend on this one so steeply that other minima may appear.
            // The grid's share of the condition number is about 1e3.
            sampler.allowOnly(1e5);
        }
        Physics physics = family.draw(sampler, kind);
        Design design = Design.draw(sampler, kind, physics);
        boolean strongData = physics.strongData() && kind != ControlKind.COEFFICIENT && sampler.chance(0.7);
        sampler.note(strongData ? "strong-data" : "weak-data");
        Units units = Units.draw(sampler, physics, design);
        boolean fromZero =
                physics.response().curvature() == 0 && kind != ControlKind.COEFFICIENT && sampler.chance(0.5);
        int partitions = sampler.integer(1, 4);
        sampler.note("partitions=" + partitions);
        return new Draw(
                index, family, sampler.traits(), new Forms(physics, design, strongData), units, fromZero, partitions);
    }

    Draw in(Units others) {
        return new Draw(index, family, traits, forms, others, fromZero, partitions);
    }

    /** Whether each word is its family or one of its traits. */
    boolean has(List<String> words) {
        return words.stream().allMatch(word -> word.equals(Sampler.label(family)) || traits.contains(word));
    }

    boolean simulation() {
        return forms.design().kind() == ControlKind.NONE;
    }

    @Override
    public String toString() {
        return index + " " + Sampler.label(family) + " " + String.join(" ", traits);
    }
}
