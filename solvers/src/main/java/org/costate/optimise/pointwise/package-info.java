/** Constraints that hold at every point, by the method of multipliers around any optimiser. */
package org.costate.optimise.pointwise;
