package org.costate.mesh;

import java.util.Arrays;

/** Numbers distinct longs 0, 1, 2, ... as they come, in a hash table without boxing. */
public final class LongIndex {
    private long[] keys;
    /** One more than a key's number, or 0 for a free slot. */
    private int[] slots;

    private int size;

    public LongIndex() {
        this(0);
    }

    /** With room for so many keys. */
    public LongIndex(int expected) {
        keys = new long[2 * Integer.highestOneBit(Math.max(8, expected))];
        slots = new int[2 * keys.length];
    }

    public int size() {
        return size;
    }

    /** The number of a key, or -1. */
    public int find(long key) {
        return slots[slot(key)] - 1;
    }

    /** The number of a key, which is the former {@link #size} if the key is new. */
    public int add(long key) {
        int slot = slot(key);
        if (slots[slot] != 0) {
            return slots[slot] - 1;
        }
        keys[size++] = key;
        slots[slot] = size;
        if (size == keys.length) {
            keys = Arrays.copyOf(keys, 2 * size);
            slots = new int[4 * size];
            for (int i = 0; i < size; i++) {
                slots[slot(keys[i])] = i + 1;
            }
        }
        return size - 1;
    }

    public long key(int number) {
        return keys[number];
    }

    /** The keys by number. */
    public long[] keys() {
        return Arrays.copyOf(keys, size);
    }

    private int slot(long key) {
        int mask = slots.length - 1;
        int slot = hash(key) & mask;
        while (slots[slot] != 0 && keys[slots[slot] - 1] != key) {
            slot = (slot + 1) & mask;
        }
        return slot;
    }

    /** Multiplicative hashing by the golden ratio, twice, so that high and low bits both count. */
    static int hash(long key) {
        long mixed = (key ^ key >>> 32) * 0x9E3779B97F4A7C15L;
        return (int) (((mixed ^ mixed >>> 29) * 0x9E3779B97F4A7C15L) >>> 32);
    }
}
