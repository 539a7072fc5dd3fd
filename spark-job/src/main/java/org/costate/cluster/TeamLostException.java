package org.costate.cluster;

import org.jspecify.annotations.Nullable;

/** The cluster took some of a team's workers away. Nothing is wrong with the work, so a new team can go on with it. */
public final class TeamLostException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public TeamLostException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
