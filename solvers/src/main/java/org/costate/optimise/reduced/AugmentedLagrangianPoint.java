package org.costate.optimise.reduced;

import java.util.List;
import java.util.stream.IntStream;
import org.costate.linalg.Vectors;
import org.costate.linalg.krylov.Columns;

/**
 * A point with the first derivatives of the merit function φ = f + Σ penalties.
 *
 * @param normals dg/dd for each constraint
 * @param multipliers those for which the adjoint was solved
 */
record AugmentedLagrangianPoint(
        ReducedPoint point, List<Penalty> penalties, List<double[]> normals, double[] multipliers, Adjoint adjoint) {

    static AugmentedLagrangianPoint at(ReducedPoint point, List<Penalty> penalties) {
        return at(point, penalties, normalsAt(point));
    }

    static AugmentedLagrangianPoint at(ReducedPoint point, List<Penalty> penalties, List<double[]> normals) {
        double[] multipliers = estimates(point, penalties);
        return new AugmentedLagrangianPoint(point, penalties, normals, multipliers, point.adjoint(multipliers));
    }

    static List<double[]> normalsAt(ReducedPoint point) {
        return IntStream.range(0, point.constraintValues().length)
                .mapToObj(point::constraintGradient)
                .toList();
    }

    static double merit(ReducedPoint point, List<Penalty> penalties) {
        double merit = point.objective();
        for (int i = 0; i < penalties.size(); i++) {
            merit += penalties.get(i).term(point.constraintValues()[i]);
        }
        return merit;
    }

    /**
     * The same point under other penalties. The adjoint stays: its multipliers are the best that are known, and suit the
     * Hessian better than estimates that count the same violation twice.
     */
    AugmentedLagrangianPoint with(List<Penalty> others) {
        return new AugmentedLagrangianPoint(point, others, normals, multipliers, adjoint);
    }

    double[] control() {
        return point.control();
    }

    double value(int constraint) {
        return point.constraintValues()[constraint];
    }

    double merit() {
        return merit(point, penalties);
    }

    /** dφ/dd. */
    double[] gradient() {
        return lagrangianGradient(estimates(point, penalties));
    }

    /** The gradient of f + μᵀg. */
    double[] lagrangianGradient(double[] others) {
        double[] gradient = adjoint.gradient().clone();
        Columns.add(gradient, 1, normals, Vectors.plus(others, -1, multipliers));
        return gradient;
    }

    private static double[] estimates(ReducedPoint point, List<Penalty> penalties) {
        return IntStream.range(0, penalties.size())
                .mapToDouble(i -> penalties.get(i).estimate(point.constraintValues()[i]))
                .toArray();
    }
}
