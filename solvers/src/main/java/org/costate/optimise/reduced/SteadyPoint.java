package org.costate.optimise.reduced;

import java.util.Arrays;
import java.util.Map;
import java.util.function.Supplier;
import org.costate.comm.Communicator;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;
import org.costate.nonlinear.StateInverse;
import org.costate.problem.Gradient;
import org.costate.problem.Hessian;
import org.costate.problem.Iterate;
import org.costate.problem.Linearisation;
import org.costate.problem.Regularisation;
import org.jspecify.annotations.Nullable;

/**
 * A solution of steady equations, with derivatives by the adjoint method.
 *
 * @param guess the multipliers of a nearby point
 */
record SteadyPoint(
        Communicator comm, Linearisation at, double stateResidual, LinearOperator preconditioner, double[] guess)
        implements ReducedPoint {
    private static final double ADJOINT_TOLERANCE = 1e-11;
    private static final double UNSOLVED = 1e-4;

    @Override
    public double[] control() {
        return at.control();
    }

    @Override
    public double objective() {
        return at.objective();
    }

    @Override
    public double[] constraintValues() {
        return at.constraintValues();
    }

    @Override
    public Regularisation regularisation() {
        return at.regularisation();
    }

    @Override
    public Adjoint adjoint(double[] constraintMultipliers) {
        double[] source = at.objectiveGradient().state().clone();
        double[] direct = at.objectiveGradient().control().clone();
        for (int i = 0; i < constraintMultipliers.length; i++) {
            Vectors.add(
                    source, constraintMultipliers[i], at.constraintGradient(i).state());
            Vectors.add(
                    direct, constraintMultipliers[i], at.constraintGradient(i).control());
        }
        double size = Vectors.norm(comm, source);
        double[] multiplier = guess;
        double[] residual = adjointResidual(source, multiplier);
        double norm = Vectors.norm(comm, residual);
        if (!(norm < size)) {
            multiplier = new double[source.length];
            residual = source;
            norm = size;
        }
        if (norm > 0) {
            LinearOperator inverse = stateInverse(Math.min(1e-2, ADJOINT_TOLERANCE * size / norm));
            multiplier = Vectors.plus(multiplier, -1, inverse.transposeTimes(residual));
            norm = Vectors.norm(comm, adjointResidual(source, multiplier));
        }
        double[] gradient = Vectors.plus(direct, 1, at.controlJacobian().transposeTimes(multiplier));
        if (!(norm <= UNSOLVED * size)) {
            Arrays.fill(gradient, Double.NaN);
        }
        Iterate iterate = new Iterate(at.state(), at.control(), multiplier, constraintMultipliers, Map.of());
        return new SteadyAdjoint(this, gradient, direct, norm == 0 ? 0 : norm / size, iterate);
    }

    @Override
    public double[] constraintGradient(int constraint) {
        Gradient partial = at.constraintGradient(constraint);
        double[] multiplier = stateInverse(ADJOINT_TOLERANCE).transposeTimes(partial.state());
        return Vectors.plus(partial.control(), -1, at.controlJacobian().transposeTimes(multiplier));
    }

    @Override
    public LinearOperator gaussNewtonHessian(double[] constraintMultipliers, double accuracy) {
        return reduced(() -> at.hessian(new double[guess.length], constraintMultipliers), accuracy);
    }

    private double[] adjointResidual(double[] source, double[] multiplier) {
        return Vectors.plus(source, 1, at.stateJacobian().transposeTimes(multiplier));
    }

    private LinearOperator stateInverse(double tolerance) {
        return new StateInverse(comm, at.stateJacobian(), preconditioner).within(tolerance);
    }

    /** Zᵀ W Z with Z = (-A_s⁻¹ A_d, I). W is assembled at the first product, since often there is none. */
    private LinearOperator reduced(Supplier<Hessian> assembly, double accuracy) {
        LinearOperator inverse = stateInverse(accuracy);
        @Nullable Hessian[] assembled = new Hessian[1];
        return LinearOperator.symmetric(control().length, (x, y) -> {
            Hessian hessian = assembled[0];
            if (hessian == null) {
                hessian = assembly.get();
                assembled[0] = hessian;
            }
            double[] state =
                    Vectors.scaled(-1, inverse.times(at.controlJacobian().times(x)));
            double[] source = Vectors.plus(
                    hessian.stateState().times(state), 1, hessian.stateControl().times(x));
            hessian.controlControl().apply(x, y);
            Vectors.add(y, 1, hessian.stateControl().transposeTimes(state));
            Vectors.add(y, -1, at.controlJacobian().transposeTimes(inverse.transposeTimes(source)));
        });
    }

    private record SteadyAdjoint(
            SteadyPoint point, double[] gradient, double[] directGradient, double residual, Iterate iterate)
            implements Adjoint {
        @Override
        public LinearOperator hessian(double accuracy) {
            return point.reduced(
                    () -> point.at().hessian(iterate.multiplier(), iterate.constraintMultipliers()), accuracy);
        }
    }
}
