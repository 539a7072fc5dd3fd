/** Constraints that hold at every point of a part of the mesh: their values, their penalties and their stored multipliers. */
package org.costate.pointwise;
