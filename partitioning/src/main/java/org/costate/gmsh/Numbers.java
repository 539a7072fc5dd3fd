package org.costate.gmsh;

import org.costate.meshfile.Tokens;

/**
 * Reads the format's {@code int}, {@code size_t} and {@code double}, from text or from binary data.
 *
 * @param sizeBytes the width of a binary {@code size_t}
 */
record Numbers(Tokens tokens, boolean binary, boolean bigEndian, int sizeBytes) {
    /** Of entities, names, tags on one element, and the like. */
    static final int MOST_LABELS = 1 << 24;

    /** Moves from the line that ends with the last word to the data that follow. */
    void beginData() {
        if (binary) {
            tokens.restOfLine();
        }
    }

    int integer() {
        long value = binary ? (int) raw(Integer.BYTES) : tokens.integer();
        if (value != (int) value) {
            throw tokens.unexpected("a number that fits 32 bits");
        }
        return (int) value;
    }

    long size() {
        return binary ? raw(sizeBytes) : tokens.integer();
    }

    double real() {
        return binary ? Double.longBitsToDouble(raw(Double.BYTES)) : tokens.real();
    }

    void skipIntegers(int count) {
        for (int i = 0; i < count; i++) {
            integer();
        }
    }

    void skipReals(int count) {
        for (int i = 0; i < count; i++) {
            real();
        }
    }

    int dimension() {
        int dimension = integer();
        if (dimension < 0 || dimension > 3) {
            throw tokens.error("a dimension must be from 0 to 3, not " + dimension);
        }
        return dimension;
    }

    /** Checks a count that the file claims. Nothing is allocated on a claim alone. */
    int count(long claimed, int most, String what) {
        if (claimed < 0 || claimed > most) {
            throw tokens.error("the file claims " + claimed + " " + what + ", but there can be from 0 to " + most);
        }
        return (int) claimed;
    }

    private long raw(int bytes) {
        long value = 0;
        for (int i = 0; i < bytes; i++) {
            value |= (long) tokens.take() << (Byte.SIZE * (bigEndian ? bytes - 1 - i : i));
        }
        return value;
    }
}
