package org.costate.time.step;

/** Counts the applications of the steps' preconditioners. */
final class Effort {
    private int iterations;

    void add(int more) {
        iterations += more;
    }

    int iterations() {
        return iterations;
    }
}
