package org.costate.time.step;

/**
 * The steps of Newton's method that one hard time step may spend on relaxation. Once a march has reached its end, later
 * ones are an optimiser's trials, and a shorter trial is cheaper than a long rescue.
 */
final class RelaxationBudget {
    /** A front takes up to ten for each cell that it crosses, and an ignition about a thousand. */
    private static final int FIRST_MARCH = 3000;

    /** As many as Newton's method itself may take. */
    private static final int LEAST = 200;

    /** The room over the hardest step so far. */
    private static final int GROWTH = 3;

    private boolean reachedEnd;
    private int hardest;

    int steps() {
        return reachedEnd ? Math.max(LEAST, GROWTH * hardest) : FIRST_MARCH;
    }

    void noteSuccess(int spent) {
        hardest = Math.max(hardest, spent);
    }

    void noteEnd() {
        reachedEnd = true;
    }
}
