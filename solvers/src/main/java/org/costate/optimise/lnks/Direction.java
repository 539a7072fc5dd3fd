package org.costate.optimise.lnks;

import java.io.Serializable;
import org.costate.optimise.kkt.KktVector;

/** One way to find a search direction. It runs on every rank, within one stage. */
interface Direction extends Serializable {
    /**
     * @param krylovIterations those of the direction's own linear system
     * @param applications those of the state preconditioner that the iterations account for
     * @param reduction of the linear residual
     * @param flaw why the step must not be used, or empty
     */
    record Found(
            KktVector step, Scales scales, int krylovIterations, int applications, double reduction, String flaw) {}

    /** What the history calls it when it stands in for a method's own direction. */
    String name();

    /** The shortest share of the step worth taking before another direction is tried. */
    double shortest();

    /** Solves for a step that lowers the linearised KKT residual by the factor {@code forcing}. */
    Found find(SqpState search, double forcing);
}
