package org.costate.optimise.lnks;

import java.io.Serializable;
import java.util.Locale;
import java.util.function.Consumer;
import org.costate.linalg.krylov.Convergence;
import org.costate.nonlinear.JacobianSolver;
import org.costate.optimise.OptimiserOptions;
import org.costate.optimise.kkt.KktPoint;
import org.costate.optimise.kkt.KktVector;

/** One way to find a search direction in the full space. It runs on every rank. */
interface Direction extends Serializable {
    /**
     * With a control gradient above this, the multipliers are too poor to weigh second derivatives with. With such an error
     * in the equations, the states are no solution at all.
     */
    double FAR = 0.5;

    /**
     * What a direction is sought for.
     *
     * @param tau the barrier's parameter
     * @param forcing the factor by which the step is to lower the linearised KKT residual
     */
    record Subproblem(
            KktPoint point,
            KktMeasure measure,
            double tau,
            double forcing,
            KktPreconditionerCache cache,
            OptimiserOptions options,
            Consumer<String> progress) {
        /** The longest plateau of a solve that may be indefinite. A definite one is waited for twice as long. */
        static final int PATIENCE = 100;

        /** Whether the control gradient is large, with these multipliers or with those that the adjoint equations ask for. */
        boolean far() {
            return measure.error().control() > FAR;
        }

        KktVector rightSide() {
            return point.residual(tau).scaled(-1);
        }

        JacobianSolver jacobian() {
            return cache.jacobian();
        }

        /** Whether a preconditioned solve is to be given up, as it has gained too little by now. */
        boolean hopeless(int iteration, double reduction) {
            return cache.metNegativeCurvature()
                    ? iteration >= PATIENCE && reduction > 0.1
                    : iteration >= 2 * PATIENCE && reduction > 0.5;
        }

        void report(int iteration, double reduction, double tolerance) {
            progress.accept(
                    String.format(Locale.ROOT, "KKT iteration %d: %.1e of %.1e", iteration, reduction, tolerance));
        }

        KktScales scalesFor(KktVector step) {
            return KktScales.of(point, measure, jacobian(), step);
        }
    }

    /** @param usable false if the linear solve failed, or the reduced Hessian curves downwards along the step */
    record Found(KktVector step, KktScales scales, Convergence convergence, boolean usable) {}

    /** The shortest share of the step worth taking. */
    double shortest();

    Found find(Subproblem subproblem);
}
