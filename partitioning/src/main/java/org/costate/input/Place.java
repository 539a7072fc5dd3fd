package org.costate.input;

import java.io.Serializable;

/** A position in a user's file. Lines and columns count from 1, and 0 means unknown. */
public record Place(String file, int line, int column) implements Serializable {
    public static Place of(String file) {
        return new Place(file, 0, 0);
    }

    public static Place of(String file, int line) {
        return new Place(file, line, 0);
    }

    @Override
    public String toString() {
        return line == 0 ? file : file + ":" + line + (column == 0 ? "" : ":" + column);
    }
}
