package org.costate.linalg.krylov;

/** Hears of each iteration of a solve on every rank, and may end it. */
@FunctionalInterface
public interface Monitor {
    Monitor NONE = (iteration, reduction) -> false;

    /** @param reduction the residual's norm over the first */
    boolean stops(int iteration, double reduction);
}
