package org.costate.optimise.continuation;

import java.io.Serializable;

/**
 * One problem on the way.
 *
 * @param value of the continuation's parameter, or NaN if there is none
 * @param refine the level of mesh refinement
 */
public record Leg(double value, int refine) implements Serializable {}
