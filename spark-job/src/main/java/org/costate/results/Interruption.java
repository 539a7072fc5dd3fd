package org.costate.results;

import java.util.Locale;

/** What stopped a run whose method could have gone on. */
public enum Interruption {
    ITERATION_LIMIT,
    CANCELLED;

    /** The word in {@code summary.json}. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
