package org.costate.optimise.lnks;

import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;
import org.costate.linalg.krylov.Convergence;
import org.costate.nonlinear.JacobianSolver;
import org.costate.optimise.kkt.KktMatrix;
import org.costate.optimise.kkt.KktPoint;
import org.costate.optimise.kkt.KktVector;
import org.costate.optimise.kkt.SchurInverse;

/**
 * QN-RSQP (Biros and Ghattas, 2005, part I, algorithm 3): an adjoint solve, an L-BFGS step in the controls and a state
 * solve.
 */
record QuasiNewtonDirection() implements Direction {
    private static final double ACCURACY = 1e-5;

    /** It always descends, and only the search finds its length. */
    @Override
    public double shortest() {
        return 1e-12;
    }

    @Override
    public Found find(Subproblem subproblem) {
        KktPoint point = subproblem.point();
        KktPreconditionerCache cache = subproblem.cache();
        JacobianSolver jacobian = subproblem.jacobian();
        LinearOperator stateInverse = jacobian.within(ACCURACY);
        int before = jacobian.work().applications();
        KktVector rhs = subproblem.rightSide();

        double[] adjointStep = stateInverse.transposeTimes(rhs.state());
        double[] pulled = point.linearisation().controlJacobian().transposeTimes(adjointStep);
        double[] gradient = Vectors.plus(point.gradient().control(), 1, pulled);
        cache.learnSinceOrigin(point, gradient);

        LinearOperator convex = KktMatrix.gaussNewton(point).reducedHessian(jacobian.approximate());
        SchurInverse schur = new SchurInverse(point, stateInverse, cache.quasiNewton(point, convex));
        KktVector step = schur.twoSolves(new KktVector(
                new double[adjointStep.length],
                Vectors.plus(rhs.control(), -1, pulled),
                rhs.multiplier(),
                rhs.constraint()));
        Vectors.add(step.multiplier(), 1, adjointStep);
        cache.origin(SecantOrigin.at(point, gradient, schur.reducedConstraintGradients()));

        // The history counts these as Krylov iterations.
        int iterations = jacobian.work().applications() - before;
        jacobian.work().add(-iterations);
        boolean solved = Double.isFinite(Vectors.norm(point.comm(), step.joined(point.comm())));
        return new Found(step, subproblem.scalesFor(step), new Convergence(iterations, solved ? 0 : 1, solved), solved);
    }
}
