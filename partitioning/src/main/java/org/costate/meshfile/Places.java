package org.costate.meshfile;

import org.costate.input.InputException;

/** Turns the marks that a reader leaves on elements into places in its files. */
@FunctionalInterface
public interface Places {
    InputException error(long mark, String reason);
}
