package org.costate.optimise.lnks;

import java.util.List;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;
import org.costate.optimise.kkt.KktPoint;
import org.costate.optimise.kkt.KktVector;
import org.costate.optimise.kkt.SchurInverse;
import org.jspecify.annotations.Nullable;

/**
 * QN-RSQP (Biros and Ghattas, 2005, part I, algorithm 3): an adjoint solve, an L-BFGS step in the controls and a state
 * solve. It always descends, so it is also the last resort of the Newton methods.
 */
record QuasiNewtonDirection() implements Direction {
    private static final double ACCURACY = 1e-5;

    /** Where the last such step began, for the next L-BFGS pair. */
    record Origin(double[] control, double[] gradient, double[] constraintMultipliers, List<double[]> constraints) {}

    @Override
    public String name() {
        return "qn-rsqp";
    }

    @Override
    public double shortest() {
        return 1e-12;
    }

    @Override
    public Found find(SqpState search, double forcing) {
        KktPoint point = search.point();
        KktPreconditionerCache approximations = search.approximations();
        LinearOperator stateInverse = approximations.stateInverse().within(ACCURACY);
        int before = approximations.applications();
        KktVector rhs = search.residual().scaled(-1);
        double[] adjointStep = stateInverse.transposeTimes(rhs.state());
        double[] pulled = point.linearisation().controlJacobian().transposeTimes(adjointStep);
        double[] reducedGradient = Vectors.plus(point.gradient().control(), 1, pulled);
        learn(search, reducedGradient, search.origin());

        SchurInverse schur =
                new SchurInverse(point, stateInverse, approximations.quasiNewton(point, convexHessian(search)));
        KktVector step = schur.twoSolves(new KktVector(
                new double[adjointStep.length],
                Vectors.plus(rhs.control(), -1, pulled),
                rhs.multiplier(),
                rhs.constraint()));
        Vectors.add(step.multiplier(), 1, adjointStep);
        search.origin(new Origin(
                point.controls().values(),
                reducedGradient,
                point.constraintMultipliers(),
                schur.reducedConstraintGradients()));
        int iterations = approximations.applications() - before;
        Scales scales = search.scales().completedBy(point, search.imageOfControls(step));
        return new Found(step, scales, iterations, iterations, 0, "");
    }

    /** The pair compares two reduced gradients at the same constraint multipliers. */
    private static void learn(SqpState search, double[] gradient, @Nullable Origin origin) {
        if (origin == null) {
            return;
        }
        KktPoint point = search.point();
        double[] change = Vectors.plus(gradient, -1, origin.gradient());
        for (int k = 0; k < origin.constraints().size(); k++) {
            double moved = point.constraintMultipliers()[k] - origin.constraintMultipliers()[k];
            Vectors.add(change, -moved, origin.constraints().get(k));
        }
        search.approximations().learn(point, Vectors.plus(point.controls().values(), -1, origin.control()), change);
    }

    /** The approximate Gauss-Newton reduced Hessian, assembled only if it is applied. */
    private static LinearOperator convexHessian(SqpState search) {
        return LinearOperator.symmetric(
                search.point().controls().values().length,
                (x, y) -> search.convexMatrix()
                        .reducedHessian(search.approximations().stateInverse().approximate())
                        .apply(x, y));
    }
}
