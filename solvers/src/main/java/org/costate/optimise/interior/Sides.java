package org.costate.optimise.interior;

import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A run of inequalities, each of which is one side of an entry of some vector.
 *
 * @param start the place of the first among all inequalities
 * @param sides i for the upper side of entry i, and ~i for its lower side
 */
record Sides(int start, int[] sides, int entries) {

    /** The two sides of an entry follow each other, the upper one first. */
    static Sides of(int start, int entries, IntPredicate upper, IntPredicate lower) {
        IntStream.Builder sides = IntStream.builder();
        for (int i = 0; i < entries; i++) {
            if (upper.test(i)) {
                sides.add(i);
            }
            if (lower.test(i)) {
                sides.add(~i);
            }
        }
        return new Sides(start, sides.build().toArray(), entries);
    }

    int end() {
        return start + sides.length;
    }

    /** The entry that an inequality is of. */
    int entry(int inequality) {
        int side = sides[inequality - start];
        return side < 0 ? ~side : side;
    }

    /** 1 for an upper side, and -1 for a lower one. */
    int sign(int inequality) {
        return sides[inequality - start] < 0 ? -1 : 1;
    }

    /** Sets its part of an array over all inequalities. */
    void fill(double[] all, IntToDoubleFunction ofUpper, IntToDoubleFunction ofLower) {
        for (int j = start; j < end(); j++) {
            all[j] = (sign(j) > 0 ? ofUpper : ofLower).applyAsDouble(entry(j));
        }
    }

    void fill(double[] all, IntToDoubleFunction ofEntry) {
        fill(all, ofEntry, ofEntry);
    }

    /** For each entry, the sum over its sides, in which the lower one counts with this factor. */
    double[] sums(double[] all, int lowerFactor) {
        double[] sums = new double[entries];
        for (int j = start; j < end(); j++) {
            sums[entry(j)] += sign(j) > 0 ? all[j] : lowerFactor * all[j];
        }
        return sums;
    }
}
