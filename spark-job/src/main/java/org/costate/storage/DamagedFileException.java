package org.costate.storage;

import java.io.IOException;
import java.io.UncheckedIOException;

/** A file does not hold what was written to it. Unlike after a failure of the file system, reading again will not help. */
public final class DamagedFileException extends UncheckedIOException {
    private static final long serialVersionUID = 1L;

    public DamagedFileException(String file, Exception cause) {
        super(file + " is damaged: " + cause.getMessage(), new IOException(cause));
    }
}
