package org.costate.team;

import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;

/** What may act in a step besides the method itself. The history names them, and no decision reads those names. */
public enum Safeguard {
    PERTURBED_START,
    COARSE_START,

    WATCHDOG,
    PSEUDO_TRANSIENT,
    RELAXATION,
    MULTILEVEL,
    EXACT_SUBDOMAINS,
    DIRECT,
    KKT_MULTIGRID,
    P2_APPROXIMATE,
    DENSE_MODEL,
    DAMPED,
    GAUSS_NEWTON,
    NEWTON,
    NEGATIVE_CURVATURE,
    SADDLE,
    TRUST_REGION,
    STEEPEST_DESCENT,
    SECOND_ORDER_CORRECTION,
    NON_MONOTONE,
    BACKTRACK,
    UNSOLVABLE_TRIAL,
    EXTEND,
    CELL_QUALITY,
    NEW_BARRIER,
    NEW_REFERENCE,
    ANCHOR,
    MULTIPLIERS,
    ROUNDING;

    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** The history's text for some of them. */
    public static String labels(Set<Safeguard> acted) {
        return acted.stream().sorted().map(Safeguard::label).collect(Collectors.joining(" "));
    }
}
