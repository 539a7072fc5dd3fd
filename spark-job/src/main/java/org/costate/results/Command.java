package org.costate.results;

import java.util.Locale;

/** What a run does with its case. */
public enum Command {
    SOLVE,
    SIMULATE;

    /** The word on the command line and in {@code run.json}. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
