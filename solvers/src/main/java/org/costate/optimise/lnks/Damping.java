package org.costate.optimise.lnks;

/**
 * How much of the equations' curvature a Newton step leaves out. Where the reduced Hessian is indefinite, Gauss-Newton
 * steps descend but crawl. A Hessian between the two is still convex and gives far longer steps, so the share follows the
 * steps' success as Levenberg and Marquardt's parameter does.
 *
 * @param refusals the Newton steps that could not be used. A single one is common on the way to a convex optimum
 */
record Damping(double share, int refusals) {
    static final Damping NONE = new Damping(0, 0);

    private static final double FACTOR = 3;
    private static final double LEAST = 0.01;
    private static final double FIRST = 0.1;
    private static final double MOST = 0.6;

    Damping afterWholeStep() {
        return new Damping(share < FACTOR * LEAST ? 0 : share / FACTOR, refusals);
    }

    Damping afterRefusal() {
        return new Damping(refusals == 0 ? 0 : Math.max(FIRST, Math.min(MOST, FACTOR * share)), refusals + 1);
    }
}
