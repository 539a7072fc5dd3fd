package org.costate.nonlinear;

import java.util.Optional;
import org.costate.linalg.krylov.Convergence;
import org.costate.precond.Preconditioner;
import org.costate.precond.PreconditionerKind;
import org.costate.precond.multilevel.MultilevelSchwarz;
import org.costate.team.Safeguard;

/**
 * A preconditioner with the record of its service. It is replaced by a stronger one once slow solves have cost, or are
 * about to cost, as much as that one would. So at most about twice the least possible work is done.
 */
final class PreconditionerInUse {
    /** A working multilevel cycle gains a digit in two or three iterations. Twice that many is slow. */
    private static final double ITERATIONS_PER_DIGIT = 6;

    /** Fewer iterations than this say little about a rate. */
    private static final int TRIAL = 12;

    /** GMRES often mends an unstable cycle in fewer iterations than this, so a dearer replacement waits for it to fail. */
    private static final int UNSTABLE_ITERATIONS = 200;

    /** A healthy KKT solve takes fewer applications than this, and should not pay for the analysis of an LU. */
    private static final int OUTER_TRIAL = 120;

    /** An outer solve starts again with dearer applications, which about triples the price of a stronger preconditioner. */
    private static final double RESTART = 3;

    /** A change of P⁻¹A by this share is about as large as the error of a good multilevel cycle, and costs nothing. */
    private static final double HARMLESS_DRIFT = 0.1;

    /** Beyond this, one application no longer tells the size of a correction to within half. */
    private static final double GREATEST_DRIFT = 1.0 / 3;

    private final SolverWork work;
    private Preconditioner preconditioner;
    private int wasted;
    private double drift;
    /** The applications that its drift has cost, at about half of the drift for each. */
    private double lostToDrift;

    /** Collective. */
    PreconditionerInUse(Preconditioner first, SolverWork work) {
        this.work = work;
        preconditioner = first;
        if (!first.stable() && first.strongerCost() <= UNSTABLE_ITERATIONS) {
            strengthen();
        }
    }

    Preconditioner get() {
        return preconditioner;
    }

    /** Notes an application. */
    void count() {
        work.add(1);
        lostToDrift += drift / 2;
    }

    /** Whether it is to be kept for a matrix that changes P⁻¹A by this share. For short solves a cycle is, until that has cost as much as a new one. */
    boolean serves(double change, boolean shortSolves) {
        return change <= HARMLESS_DRIFT
                || (shortSolves
                        && preconditioner.kind() == PreconditionerKind.MULTILEVEL
                        && change <= GREATEST_DRIFT
                        && lostToDrift < MultilevelSchwarz.SET_UP);
    }

    /** Notes that it now stands for a matrix that changes P⁻¹A by this share. */
    void drifted(double change) {
        drift = change;
    }

    /** Collective: whether a solve that has come this far should be given up for a stronger preconditioner. */
    boolean failing(int iterations, double reduction, double tolerance, int limit) {
        if (!slow(iterations, reduction)) {
            return false;
        }
        double whole = reduction < 1 ? iterations * Math.log(tolerance) / Math.log(reduction) : limit;
        double price = preconditioner.strongerCost();
        return Double.isFinite(price) && (whole >= limit || wasted + whole > price);
    }

    /** Collective: whether so many applications in one outer solve have cost as much as a stronger preconditioner. */
    boolean outspent(int applications) {
        return applications >= OUTER_TRIAL && applications > RESTART * preconditioner.strongerCost();
    }

    /** Collective: notes a finished solve, and tells whether the slow ones have by now cost a stronger preconditioner. */
    boolean spent(Convergence solve) {
        if (!slow(solve.iterations(), solve.reduction())) {
            return false;
        }
        wasted += solve.iterations();
        return wasted > preconditioner.strongerCost();
    }

    /** Collective. Returns whether there was a stronger one. */
    boolean strengthen() {
        Optional<Preconditioner> stronger = preconditioner.stronger();
        stronger.ifPresent(next -> {
            preconditioner = next;
            wasted = 0;
            work.note(
                    switch (next.kind()) {
                        case DIRECT -> Safeguard.DIRECT;
                        case EXACT_SUBDOMAINS -> Safeguard.EXACT_SUBDOMAINS;
                        default -> Safeguard.MULTILEVEL;
                    });
        });
        return stronger.isPresent();
    }

    private static boolean slow(int iterations, double reduction) {
        return iterations >= TRIAL && !(iterations <= -ITERATIONS_PER_DIGIT * Math.log10(reduction));
    }
}
