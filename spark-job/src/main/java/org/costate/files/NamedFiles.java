package org.costate.files;

import org.costate.input.Place;

/** Finds the files that a file names, such as its pieces or its numbers. */
@FunctionalInterface
public interface NamedFiles {
    /** The file at a path that is written at some place. It exists. */
    Location find(String path, Place place);
}
