package org.costate.precond.multilevel;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.DoublePredicate;
import java.util.stream.Stream;
import org.costate.linalg.sparse.DistributedMatrix;
import org.costate.precond.multilevel.Hierarchy.Candidate;
import org.costate.precond.multilevel.Hierarchy.Smoothing;

/**
 * A {@link Hierarchy} with the cheapest smoothing that is stable. Incomplete factors can amplify a residual a millionfold
 * under strong convection, so each cycle is tried on one, and made again with more diffusion and fill if it fails.
 */
public final class MultilevelSchwarz {
    /**
     * If the second smoothing contracts by this much, convection is weak enough to try the first again. Later ones slow a
     * cycle whatever the matrix, so the one before them is always worth a try.
     */
    private static final double AMPLE = 0.25;

    /** Making a cycle and trying it takes about as long as this many applications. */
    public static final double SET_UP = 20;

    private final Hierarchy hierarchy;
    private final List<Smoothing> smoothings;
    private int current;

    /** The matrices to pass before a cheaper smoothing is tried again. It doubles whenever one has failed. */
    private int patience = 1;

    private int waited;

    /** @param given the level of fill, if it is not to be chosen here */
    public MultilevelSchwarz(FinestLevel finest, OptionalInt given, boolean oneLevel) {
        hierarchy = new Hierarchy(finest, oneLevel, null);
        // In two dimensions ILU(0) is too weak for convection, and ILU(2) amplifies a saddle point's smooth modes.
        int fill = given.orElse(oneLevel || finest.structure().layout().width() == 3 ? 0 : 1);
        smoothings = Stream.of(
                        new Smoothing(fill, 0.1, false),
                        // A jet makes the Jacobian indefinite where it starts. A dominance as small as the diffusion
                        // reaches only those rows. With fill, sound pivots shrink too, so they are not guarded.
                        new Smoothing(fill, 0.15, fill == 0, 0.15),
                        new Smoothing(fill, 0.3, fill == 0, 0.25),
                        // Between the diagonal dominance of a Laplacian on quadratic elements, near 1/2, and on linear
                        // ones, 1.
                        new Smoothing(fill, 0.1, false, 0.75),
                        new Smoothing(given.orElse(fill + 1), 0.3, false),
                        new Smoothing(given.orElse(fill + 2), 0.6, false))
                .distinct()
                .toList();
    }

    /** Collective: the cheapest cycle, if it solves a trial system in a few iterations. */
    public Optional<Approximation> factorIfQuick(DistributedMatrix jacobian, double[] shift) {
        Candidate candidate = hierarchy.cycle(jacobian, shift, smoothings.get(0));
        return candidate.trial().isSolvedQuickly(candidate.cycle())
                ? Optional.of(candidate.approximation())
                : Optional.empty();
    }

    /**
     * Collective. The result says if no smoothing was stable.
     *
     * @param worthwhile whether to spend this many multiply-adds on further smoothings. It must answer alike on every rank
     */
    public Approximation factor(DistributedMatrix jacobian, double[] shift, DoublePredicate worthwhile) {
        int first = current;
        int best = current;
        double least = Double.POSITIVE_INFINITY;
        for (; current < smoothings.size(); current++) {
            Candidate candidate = hierarchy.cycle(jacobian, shift, smoothings.get(current));
            if (candidate.stable()) {
                patience *= current > first ? 2 : 1;
                waited = current > first ? 1 : waited + 1;
                boolean needless = current > 1 || (current == 1 && candidate.growth() < AMPLE);
                current -= needless && 2 * waited >= patience ? 1 : 0;
                return candidate.approximation();
            }
            best = candidate.growth() < least ? current : best;
            least = candidate.growth() < least ? candidate.growth() : least;
            int left = smoothings.size() - 1 - current;
            // More diffusion costs less than finding out what else there is.
            if (left == 0 ? best == current : current > 1 && !worthwhile.test((left + 1) * SET_UP * candidate.work())) {
                return candidate.approximation();
            }
        }
        current = best;
        return hierarchy.cycle(jacobian, shift, smoothings.get(best)).approximation();
    }
}
