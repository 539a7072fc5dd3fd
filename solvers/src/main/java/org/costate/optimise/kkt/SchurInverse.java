package org.costate.optimise.kkt;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;
import org.costate.problem.Hessian;

/**
 * Block elimination of the KKT matrix down to the reduced Hessian W_z (Biros and Ghattas, 2005, part I, section 3).
 * With exact inverses of A_s and W_z, {@link #fourSolves} is the inverse of the matrix; with approximate ones, both
 * forms are symmetric preconditioners.
 */
public final class SchurInverse {
    private final LinearOperator stateInverse;
    private final LinearOperator controlJacobian;
    private final BiFunction<double[], KktVector, KktVector> reducedSolve;
    private final List<double[]> constraintGradients;

    public SchurInverse(KktPoint point, LinearOperator stateInverse, LinearOperator reducedInverse) {
        this(
                stateInverse,
                point.linearisation().controlJacobian(),
                new ConstraintBorder(point, stateInverse, reducedInverse));
    }

    /** Without rows for constraints: the reduced Hessian's inverse is to keep any that there are. */
    public SchurInverse(
            LinearOperator stateInverse, LinearOperator controlJacobian, UnaryOperator<double[]> reducedInverse) {
        this.stateInverse = stateInverse;
        this.controlJacobian = controlJacobian;
        reducedSolve = (control, whole) -> new KktVector(
                new double[0], reducedInverse.apply(control), new double[controlJacobian.rows()], new double[0]);
        constraintGradients = List.of();
    }

    private SchurInverse(LinearOperator stateInverse, LinearOperator controlJacobian, ConstraintBorder border) {
        this.stateInverse = stateInverse;
        this.controlJacobian = controlJacobian;
        reducedSolve = border::solve;
        constraintGradients = border.reducedGradients();
    }

    /** P2⁻¹ r, where P2 = [0 0 A_sᵀ; 0 W_z A_dᵀ; A_s A_d 0] drops every other second derivative. */
    public KktVector twoSolves(KktVector r) {
        double[] multiplier = stateInverse.transposeTimes(r.state());
        KktVector reduced =
                reducedSolve.apply(Vectors.plus(r.control(), -1, controlJacobian.transposeTimes(multiplier)), r);
        Vectors.add(multiplier, 1, reduced.multiplier());
        return new KktVector(stateFor(reduced.control(), r), reduced.control(), multiplier, reduced.constraint());
    }

    /** P4⁻¹ r, where P4 is the whole block factorisation. */
    public KktVector fourSolves(Hessian hessian, KktVector r) {
        double[] normal = stateInverse.times(r.multiplier());
        double[] pull = stateInverse.transposeTimes(
                Vectors.plus(r.state(), -1, hessian.stateState().times(normal)));
        double[] control = Vectors.plus(r.control(), -1, controlJacobian.transposeTimes(pull));
        Vectors.add(control, -1, hessian.stateControl().transposeTimes(normal));
        KktVector reduced = reducedSolve.apply(control, r);
        double[] state = stateFor(reduced.control(), r);
        double[] adjoint = Vectors.plus(r.state(), -1, hessian.stateState().times(state));
        Vectors.add(adjoint, -1, hessian.stateControl().times(reduced.control()));
        double[] multiplier = Vectors.plus(stateInverse.transposeTimes(adjoint), 1, reduced.multiplier());
        return new KktVector(state, reduced.control(), multiplier, reduced.constraint());
    }

    /** The inverse of the control block among the directions that leave the active constraints as they are. */
    public LinearOperator tangential() {
        KktVector none = new KktVector(
                new double[0],
                new double[0],
                new double[controlJacobian.rows()],
                new double[constraintGradients.size()]);
        return LinearOperator.symmetric(
                controlJacobian.columns(),
                (x, y) -> System.arraycopy(reducedSolve.apply(x, none).control(), 0, y, 0, y.length));
    }

    /** The constraints' gradients by the controls, with the states following. */
    public List<double[]> reducedConstraintGradients() {
        return constraintGradients;
    }

    private double[] stateFor(double[] control, KktVector r) {
        return stateInverse.times(Vectors.plus(r.multiplier(), -1, controlJacobian.times(control)));
    }
}
