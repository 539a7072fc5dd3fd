package org.costate.optimise;

import java.io.Serializable;
import org.costate.team.Settings;

/**
 * The {@code [solver]} keys that optimisers read.
 *
 * @param mostKrylov the most Krylov iterations in one outer step
 * @param pairs the most L-BFGS pairs kept
 * @param settings all of them, for the preconditioners that an optimiser makes itself
 */
public record OptimiserOptions(
        double tolerance,
        int mostSteps,
        int mostKrylov,
        int pairs,
        LbfgsStart lbfgsStart,
        MeritFunction merit,
        KktPreconditioner preconditioner,
        CoarseStartPolicy coarseStart,
        Settings settings)
        implements Serializable {
    /** A method without second derivatives converges linearly, in many cheap steps. */
    private static final int SECANT_STEPS = 2000;

    private static final int UNPRECONDITIONED_ITERATIONS = 500_000;

    /** The matrix that L-BFGS pairs update. */
    public enum LbfgsStart {
        REGULARISATION,
        FRANKEL
    }

    /** When a coarser problem is solved first, if there is one. */
    public enum CoarseStartPolicy {
        AUTOMATIC,
        ALWAYS,
        NEVER
    }

    /** What a step in the full space must lower. */
    public enum MeritFunction {
        AUGMENTED_LAGRANGIAN,
        L1
    }

    /** Those of Biros and Ghattas (2005), part I, section 3, and three of the whole KKT matrix. */
    public enum KktPreconditioner {
        /** P̃2. Where the regularisation is weak, the matching if the problem suits it, and else P̃4. */
        AUTOMATIC,
        P2_APPROXIMATE,
        P4_APPROXIMATE,
        P2,
        P4,
        MATCHING,
        KKT_SCHWARZ,
        KKT_MULTIGRID,
        NONE;

        /** Whether it factors states, controls and multipliers together. */
        public boolean collective() {
            return this == KKT_SCHWARZ || this == KKT_MULTIGRID;
        }
    }

    /** @param secant whether the method does without second derivatives */
    public static OptimiserOptions of(Settings settings, boolean secant) {
        KktPreconditioner preconditioner = settings.has(Settings.PRECONDITIONER)
                ? settings.get(Settings.PRECONDITIONER, KktPreconditioner.class)
                : KktPreconditioner.AUTOMATIC;
        return new OptimiserOptions(
                settings.get(Settings.TOLERANCE),
                secant && !settings.has(Settings.MAX_ITERATIONS) ? SECANT_STEPS : settings.get(Settings.MAX_ITERATIONS),
                preconditioner == KktPreconditioner.NONE && !settings.has(Settings.MAX_KRYLOV_ITERATIONS)
                        ? UNPRECONDITIONED_ITERATIONS
                        : settings.get(Settings.MAX_KRYLOV_ITERATIONS),
                settings.get(Settings.LBFGS_PAIRS),
                settings.get(Settings.LBFGS_START, LbfgsStart.class),
                settings.get(Settings.MERIT, MeritFunction.class),
                preconditioner,
                settings.get(Settings.COARSE_START, CoarseStartPolicy.class),
                settings);
    }
}
