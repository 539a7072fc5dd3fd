package org.costate.linalg.sparse;

import java.util.Arrays;

/** Numbers distinct keys in the order of their arrival, by open addressing and without boxing. */
public final class KeyIndex {
    private long[] keys = new long[8];
    private int[] slots = new int[16];
    private int size;

    /** The key's number, which is the next free one if the key is new. */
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

    /** The key's number, or -1. */
    public int find(long key) {
        return slots[slot(key)] - 1;
    }

    public long[] keys() {
        return Arrays.copyOf(keys, size);
    }

    private int slot(long key) {
        int mask = slots.length - 1;
        int slot = (int) ((key * 0x9E3779B97F4A7C15L) >>> 32) & mask;
        while (slots[slot] != 0 && keys[slots[slot] - 1] != key) {
            slot = (slot + 1) & mask;
        }
        return slot;
    }
}
