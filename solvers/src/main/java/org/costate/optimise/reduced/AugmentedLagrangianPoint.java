package org.costate.optimise.reduced;

import java.util.List;
import java.util.stream.IntStream;
import org.costate.linalg.Vectors;
import org.costate.linalg.krylov.Columns;
import org.costate.problem.ControlSpace;

/**
 * A point with the first derivatives of the merit function φ = f + the L1 cost + Σ penalties.
 *
 * @param normals dg/dd for each constraint
 * @param multipliers those for which the adjoint was solved
 */
public record AugmentedLagrangianPoint(
        ControlSpace space,
        ReducedPoint point,
        List<Penalty> penalties,
        List<double[]> normals,
        double[] multipliers,
        Adjoint adjoint) {

    static AugmentedLagrangianPoint at(ControlSpace space, ReducedPoint point, List<Penalty> penalties) {
        return at(space, point, penalties, normalsAt(point));
    }

    static AugmentedLagrangianPoint at(
            ControlSpace space, ReducedPoint point, List<Penalty> penalties, List<double[]> normals) {
        double[] multipliers = estimates(point, penalties);
        return new AugmentedLagrangianPoint(space, point, penalties, normals, multipliers, point.adjoint(multipliers));
    }

    /** For a method that has multipliers and no penalties. */
    public static AugmentedLagrangianPoint withMultipliers(
            ControlSpace space, ReducedPoint point, double[] multipliers) {
        return new AugmentedLagrangianPoint(
                space, point, List.of(), normalsAt(point), multipliers, point.adjoint(multipliers));
    }

    static List<double[]> normalsAt(ReducedPoint point) {
        return IntStream.range(0, point.constraintValues().length)
                .mapToObj(point::constraintGradient)
                .toList();
    }

    /** Collective: that of another point, under these penalties. */
    double merit(ReducedPoint other) {
        double merit = other.objective() + space.l1Cost(other.control());
        for (int i = 0; i < penalties.size(); i++) {
            merit += penalties.get(i).term(other.constraintValues()[i]);
        }
        return merit;
    }

    /**
     * The same point under other penalties. The adjoint stays: its multipliers are the best that are known, and suit the
     * Hessian better than estimates that count the same violation twice.
     */
    AugmentedLagrangianPoint with(List<Penalty> others) {
        return new AugmentedLagrangianPoint(space, point, others, normals, multipliers, adjoint);
    }

    public double[] control() {
        return point.control();
    }

    double value(int constraint) {
        return point.constraintValues()[constraint];
    }

    /** Collective: with the L1 cost. */
    public double objective() {
        return point.objective() + space.l1Cost(control());
    }

    /** Collective. */
    double merit() {
        return merit(point);
    }

    /** dφ/dd in the point's orthant. */
    double[] gradient() {
        double[] smooth = smoothGradient();
        return Vectors.plus(smooth, 1, space.l1().slopes(control(), smooth));
    }

    /** dφ/dd in the orthant of another point, from which a step has led here. */
    double[] gradientFrom(AugmentedLagrangianPoint other) {
        return Vectors.plus(smoothGradient(), 1, other.slopes());
    }

    /** A metric whose bounds are those of the point's orthant. */
    Metric metric(double[] sizes) {
        return new Metric(space.fields().comm(), space.scaled(sizes).orthant(slopes()));
    }

    /** The gradient of f + μᵀg. */
    public double[] lagrangianGradient(double[] others) {
        double[] gradient = adjoint.gradient().clone();
        Columns.add(gradient, 1, normals, Vectors.plus(others, -1, multipliers));
        return gradient;
    }

    private double[] slopes() {
        return space.l1().slopes(control(), smoothGradient());
    }

    private double[] smoothGradient() {
        return lagrangianGradient(estimates(point, penalties));
    }

    private static double[] estimates(ReducedPoint point, List<Penalty> penalties) {
        return IntStream.range(0, penalties.size())
                .mapToDouble(i -> penalties.get(i).estimate(point.constraintValues()[i]))
                .toArray();
    }
}
