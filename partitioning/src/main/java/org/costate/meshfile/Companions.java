package org.costate.meshfile;

import java.io.IOException;
import java.io.InputStream;
import org.costate.input.Place;

/** Opens the other files that a mesh's file names. */
@FunctionalInterface
public interface Companions {
    /**
     * Opens a file for the caller to close.
     *
     * @param path as it is written, relative to the mesh's own file
     * @param place where it is written
     */
    InputStream open(String path, Place place) throws IOException;
}
