package org.costate.model;

import java.util.SplittableRandom;

/** Random numbers that are functions of a key and an index, so that any rank can draw any of them, in any order. */
public record Draws(long key) {
    /** Four rounds make a Feistel network a good permutation of many numbers. Few numbers need more. */
    private static final int ROUNDS = 12;

    /** Others, which are independent of these and of those for any other index. */
    public Draws split(long index) {
        return new Draws(bits(index));
    }

    public Draws split(String name) {
        return name.chars().boxed().reduce(this, (draws, letter) -> draws.split(letter), (a, b) -> b);
    }

    /** Uniform between 0 and 1, and never either. */
    public double uniform(long index) {
        return ((bits(index) >>> 12) + 0.5) * 0x1p-52;
    }

    /** A permutation of the numbers below a count: a Feistel network, applied again until it stays below the count. */
    public int permuted(int index, int count) {
        int half = (Integer.SIZE - Integer.numberOfLeadingZeros(count) + 1) / 2;
        long mask = (1L << half) - 1;
        long value = index;
        do {
            for (long round = 0; round < ROUNDS; round++) {
                long right = value & mask;
                value = (right << half) | (((value >>> half) ^ bits((round << Integer.SIZE) + right)) & mask);
            }
        } while (value >= count);
        return (int) value;
    }

    private long bits(long index) {
        return new SplittableRandom(new SplittableRandom(key).nextLong() ^ new SplittableRandom(~index).nextLong())
                .nextLong();
    }
}
