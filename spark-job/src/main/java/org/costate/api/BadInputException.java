package org.costate.api;

import java.util.function.Supplier;
import org.costate.input.InputException;

/** A mistake in a case, in a file that it names, in an override or in Spark's settings. Nothing was overwritten. */
public final class BadInputException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    private final String file;
    private final int line;

    private BadInputException(InputException cause) {
        super(cause.getMessage());
        this.file = cause.place().file();
        this.line = cause.place().line();
    }

    /** The file, directory or override that holds the mistake. */
    public String file() {
        return file;
    }

    /** From 1, or 0 if the mistake has no line. */
    public int line() {
        return line;
    }

    static <T> T translating(Supplier<T> work) {
        try {
            return work.get();
        } catch (InputException e) {
            throw new BadInputException(e);
        }
    }
}
