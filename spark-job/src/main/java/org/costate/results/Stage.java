package org.costate.results;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * Which problem of a continuation an iterate belongs to.
 *
 * @param parameter the value of the continuation's parameter, or null if there is none
 * @param refine the level of refinement
 */
public record Stage(@Nullable Double parameter, int refine) implements Serializable {}
