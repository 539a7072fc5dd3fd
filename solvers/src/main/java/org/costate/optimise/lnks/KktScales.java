package org.costate.optimise.lnks;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.costate.comm.Communicator;
import org.costate.linalg.Equilibration;
import org.costate.linalg.Rounding;
import org.costate.linalg.Vectors;
import org.costate.nonlinear.JacobianSolver;
import org.costate.optimise.Stationarity;
import org.costate.optimise.kkt.KktMatrix;
import org.costate.optimise.kkt.KktPoint;
import org.costate.optimise.kkt.KktVector;
import org.costate.problem.ControlSpace;
import org.costate.problem.Linearisation;

/**
 * The weight of each row of a KKT residual. Rows are equilibrated within their block, and each block is divided by the
 * terms that cancel in it. That gives one norm which no choice of units changes. A row in which nothing acts yet has no
 * weight.
 */
record KktScales(KktVector weights) {
    /** Collective. The terms are those before or after a step, which need only be of about the right size. */
    static KktScales of(KktPoint point, KktMeasure measure, JacobianSolver jacobian, KktVector step) {
        Linearisation at = point.linearisation();
        Stationarity stationarity = measure.stationarity();
        ControlSpace space = stationarity.space();
        double[] terms = Vectors.larger(
                stationarity.terms(), stationarity.norms(at.controlJacobian().transposeTimes(step.multiplier())));
        double[] control = space.fields().spread(terms);
        Arrays.setAll(control, i -> reciprocal(control[i] * Math.sqrt(space.massDiagonal()[i])));
        double[] constraints = KktMatrix.constraintChange(point, step);
        Arrays.setAll(constraints, k -> {
            Stationarity.Limit limit = stationarity.limits().get(k);
            // Far from its limits, a constraint's row says that its multiplier vanishes.
            double yielding = point.compliance()[k] * stationarity.rivalMultiplier(limit);
            return reciprocal(DoubleStream.of(
                            Double.isFinite(yielding) ? yielding : 0,
                            constraints[k],
                            limit.value() - point.slacks().values()[k],
                            stationarity.reach(limit),
                            stationarity.scale(limit))
                    .map(Math::abs)
                    .reduce(0, Math::max));
        });
        return new KktScales(new KktVector(
                rows(measure.adjoint(), jacobian.adjoint(), step.multiplier(), new double[step.state().length]),
                control,
                rows(
                        measure.equations(),
                        jacobian.forward(),
                        step.state(),
                        at.controlJacobian().times(step.control())),
                constraints));
    }

    /**
     * Collective: with each control's row fading as the barrier outweighs its own curvature. Those rows make up most of a
     * residual, and any preconditioner solves them at once, which would end a solve before the other rows have gained.
     */
    KktScales withoutActiveBounds(KktMatrix matrix) {
        double[] own =
                matrix.hessian().assembled().orElseThrow().controlControl().diagonal();
        double[] barrier = matrix.point().controls().curvature();
        double[] control = weights.control().clone();
        Arrays.setAll(control, i -> own[i] > 0 ? control[i] * own[i] / (own[i] + barrier[i]) : control[i]);
        return new KktScales(new KktVector(weights.state(), control, weights.multiplier(), weights.constraint()));
    }

    /** The weight of each entry of a joined residual. */
    double[] joined(Communicator comm) {
        double[] shared = Vectors.scaled(Math.sqrt(comm.size()), weights.constraint());
        return new KktVector(weights.state(), weights.control(), weights.multiplier(), shared).joined(comm);
    }

    double norm(Communicator comm, KktVector residual) {
        return Vectors.norm(comm, Vectors.product(joined(comm), residual.joined(comm)));
    }

    /** A residual of the equations in pure numbers. */
    double[] equations(double[] residual) {
        return Vectors.product(weights.multiplier(), residual);
    }

    /** A residual of the constraints in pure numbers. */
    double[] constraints(double[] residual) {
        return Vectors.product(weights.constraint(), residual);
    }

    private static double[] rows(
            KktMeasure.Block block, JacobianSolver.LinearSystem system, double[] step, double[] newSources) {
        double[] added = Vectors.absolute(newSources);
        Equilibration scales = system.scales(
                Vectors.larger(block.error().scales().sizes(), system.fields().largest(step)),
                Vectors.plus(block.sources(), 1, added));
        // Terms may cancel within a cell, and so not show among the sources.
        double[] sources = Vectors.plus(Vectors.plus(block.sources(), 1, added), Rounding.RESOLUTION, scales.terms());
        return Vectors.scaled(reciprocal(scales.residualNorm(sources)), scales.weights());
    }

    private static double reciprocal(double size) {
        return size == 0 ? 0 : 1 / size;
    }
}
