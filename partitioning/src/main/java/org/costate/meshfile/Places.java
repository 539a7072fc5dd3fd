package org.costate.meshfile;

import org.costate.input.InputException;
import org.costate.input.Place;

/** Turns the marks that a reader leaves on elements into places in its files. */
@FunctionalInterface
public interface Places {
    InputException error(long mark, String reason);

    /** For marks that are lines of one file. */
    static Places lines(String file) {
        return (mark, reason) -> new InputException(Place.of(file, (int) mark), reason);
    }
}
