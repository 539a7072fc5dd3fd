package org.costate.precond.multilevel;

import org.costate.linalg.sparse.DistributedMatrix;
import org.costate.linalg.sparse.Pattern;
import org.costate.precond.multilevel.Hierarchy.Smoothing;
import org.costate.precond.schwarz.ExactSchwarz;

/**
 * A {@link Hierarchy} that solves the finest level's subdomains exactly, and likewise the first coarse level whose sparse LU
 * costs no more than theirs. It does not rest on incomplete factors of the problem, and needs less memory than its LU.
 */
public final class ExactSubdomains {
    /** For any levels in between. They get no second attempt, so they have the larger share of diffusion. */
    private static final Smoothing BETWEEN = new Smoothing(1, 0.3, false);

    private final Hierarchy hierarchy;
    private final Cost subdomains;

    /** Collective: the symbolic phase. */
    public ExactSubdomains(FinestLevel finest, Pattern pattern) {
        ExactSchwarz schwarz = new ExactSchwarz(finest.level(pattern).subdomain());
        subdomains = Cost.of(pattern.rows().comm(), schwarz.analysis());
        hierarchy = new Hierarchy(finest, false, new Hierarchy.Exact(schwarz, subdomains));
    }

    /** At most, for two solves on the subdomains and one on a coarse level with half their memory. */
    public Cost cost() {
        return new Cost(2 * subdomains.setUp(), 2.5 * subdomains.application(), 1.5 * subdomains.bytes());
    }

    /** Collective. */
    public Approximation factor(DistributedMatrix jacobian, double[] shift) {
        return hierarchy.cycle(jacobian, shift, BETWEEN).approximation();
    }
}
