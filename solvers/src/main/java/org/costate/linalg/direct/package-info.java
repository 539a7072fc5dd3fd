/**
 * A multifrontal LU factorisation of distributed sparse matrices (Duff and Reid 1983). Each rank eliminates the points
 * that only its own matrix touches, and the Schur complements are merged pairwise up a tree of ranks.
 *
 * <p>A <em>slot</em> is the place of an unknown in one rank's work vectors. Slots follow the planned order of elimination.
 */
package org.costate.linalg.direct;
