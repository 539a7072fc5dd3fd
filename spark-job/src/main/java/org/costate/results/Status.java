package org.costate.results;

import java.util.Locale;

/** How a run ended. */
public enum Status {
    CONVERGED,
    /** The method gave up, or the run was cancelled. */
    NOT_CONVERGED,
    /** The cluster, the file system or the program failed. */
    FAILED;

    /** The word in {@code summary.json}. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
