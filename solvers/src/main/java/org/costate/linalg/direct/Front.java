package org.costate.linalg.direct;

import org.costate.ordering.EliminationTree;

/**
 * A front as planned, before any pivot is delayed.
 *
 * @param slots those of the pivots, and then those of the border
 * @param children how many of the latest Schur complements on this rank it takes in
 */
record Front(int[] slots, int pivots, int children) {
    int order() {
        return slots.length;
    }

    int border() {
        return slots.length - pivots;
    }

    /** The numbers in its factors. */
    long entries() {
        return 2 * Trapezoid.entries(pivots, order()) + pivots;
    }

    double flops() {
        return EliminationTree.flops(pivots, border());
    }
}
