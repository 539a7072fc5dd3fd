package org.costate.results;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * Which problem of a continuation an iterate belongs to.
 *
 * @param parameter the value of the continuation's parameter, or null if there is none
 * @param refine the level of refinement
 * @param chosen the value that the discrepancy principle has given its parameter, or null for the one that is written
 */
public record Stage(
        @Nullable Double parameter, int refine, @Nullable Double chosen) implements Serializable {
    public Stage(@Nullable Double parameter, int refine) {
        this(parameter, refine, null);
    }

    public Stage withRefinement(int level) {
        return new Stage(parameter, level, chosen);
    }

    public Stage withChosen(@Nullable Double value) {
        return new Stage(parameter, refine, value);
    }
}
