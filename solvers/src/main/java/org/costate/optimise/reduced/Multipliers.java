package org.costate.optimise.reduced;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.krylov.ConjugateGradients;
import org.costate.optimise.quasinewton.FreeSet;
import org.costate.optimise.quasinewton.InverseHessian;
import org.costate.problem.Constraint;

/**
 * The method of multipliers for the few integral constraints. The penalties' curvature is exact in every step, so their
 * weights can be large, and each update then cuts the violation by {@link #CONTRACTION}.
 */
record Multipliers(Metric metric, Memory memory) {
    private static final double CONTRACTION = 300;
    private static final int STALLS_IF_INFEASIBLE = 10;

    /** The stored penalties or, at the start of a run, ones with ρ aᵀH⁻¹a = {@link #CONTRACTION} for a = dg/dd. */
    List<Penalty> penalties(List<Constraint> constraints, ReducedPoint point, List<double[]> normals, double[] guess) {
        List<Penalty> penalties = new ArrayList<>();
        for (int i = 0; i < constraints.size(); i++) {
            Penalty stored = Penalty.recall(constraints.get(i), i, memory);
            if (stored.weight() > 0) {
                penalties.add(stored);
            } else {
                double weight = CONTRACTION / compliance(point, normals.get(i));
                if (!(weight > 0 && Double.isFinite(weight))) {
                    weight = weightWithoutSlope(point, constraints.get(i), point.constraintValues()[i]);
                }
                weight = Math.max(weight, leastWeight(point, normals.get(i), point.constraintValues()[i]));
                double multiplier = i < guess.length ? guess[i] : 0;
                penalties.add(new Penalty(constraints.get(i), multiplier, weight, 0, 0));
            }
        }
        return penalties;
    }

    /** The largest violation beside the terms that cancel in it. */
    double violation(AugmentedLagrangianPoint position) {
        return IntStream.range(0, position.penalties().size())
                .mapToDouble(i -> violation(position, i))
                .max()
                .orElse(0);
    }

    private double violation(AugmentedLagrangianPoint position, int index) {
        Penalty penalty = position.penalties().get(index);
        double value = position.value(index);
        double violation = Math.abs(penalty.violation(value));
        double terms = metric.dualNorm(position.normals().get(index)) * metric.norm(position.control());
        // Those vanish at zero controls. What remains is the change of g that would cost as much as the objective.
        double costly = Math.sqrt(Math.abs(position.point().objective()) * CONTRACTION / penalty.weight());
        double floor = 1e-4 * Math.max(costly, penalty.firstViolation());
        double scale = Math.max(Math.abs(value), Math.max(terms, floor));
        return violation == 0 ? 0 : violation / Math.max(scale, violation);
    }

    /**
     * Updates the multipliers once the merit function's gradient is small beside the change that this makes in it
     * (Eckstein and Silva, 2013), and raises the weights if the violation falls slowly.
     */
    AugmentedLagrangianPoint update(AugmentedLagrangianPoint position, Residuals residuals, Goal goal) {
        List<Penalty> penalties = new ArrayList<>();
        double change = 0;
        double distance = 0;
        for (int i = 0; i < position.penalties().size(); i++) {
            double slope = metric.dualNorm(position.normals().get(i));
            Penalty penalty = position.penalties().get(i).seeing(position.value(i), slope);
            double violation = Math.abs(penalty.violation(position.value(i)));
            change += penalty.weight() * violation * slope;
            distance += violation / (penalty.steepest() > 0 ? penalty.steepest() : 1);
            penalties.add(penalty);
        }
        boolean due = residuals.gradientNorm() <= 0.1 * change || residuals.control() <= goal.tolerance();
        if (due && residuals.constraints() > goal.feasibility()) {
            double before = memory.get(Memory.VIOLATION);
            double growth = before > 0 && distance > 0.1 * before ? 10 : 1;
            memory.set(Memory.STALLS, before > 0 && distance > 0.9 * before ? memory.get(Memory.STALLS) + 1 : 0);
            memory.set(Memory.VIOLATION, distance);
            for (int i = 0; i < penalties.size(); i++) {
                boolean holds = violation(position, i) <= goal.feasibility();
                penalties.set(i, penalties.get(i).updated(position.value(i), holds ? 1 : growth));
            }
        }
        return position.with(penalties);
    }

    /** Whether raising the weights this often has left the violation as it was. */
    boolean stalled(boolean searchFailed) {
        return memory.get(Memory.STALLS) >= (searchFailed ? 2 : STALLS_IF_INFEASIBLE);
    }

    /** A rough aᵀH⁻¹a: how far g moves for a unit change of its multiplier. */
    private double compliance(ReducedPoint point, double[] normal) {
        FreeSet all = FreeSet.all(metric.comm(), normal.length);
        LinearOperator hessian = point.gaussNewtonHessian(new double[point.constraintValues().length], 1e-4);
        InverseHessian inverse = InverseHessian.of(all, metric.space(), point.regularisation(), hessian);
        double[] response = new ConjugateGradients(metric.comm(), hessian, inverse, 10)
                .solve(normal, 0.1, 10)
                .solution();
        double compliance = metric.dot(normal, response);
        return compliance > 0 ? compliance : metric.dot(normal, inverse.times(normal));
    }

    /** Where H is nearly singular along the normal, a violation as large as g's terms must still cost more than f. */
    private double leastWeight(ReducedPoint point, double[] normal, double value) {
        double terms = metric.dualNorm(normal) * metric.norm(point.control());
        double size = Math.max(terms, Math.abs(value));
        return terms > 0 ? 10 * Math.abs(point.objective()) / (size * size) : 0;
    }

    /** A weight at which a violation as large as the limit costs several times the objective. */
    private static double weightWithoutSlope(ReducedPoint point, Constraint limits, double value) {
        double gap = Math.min(Math.abs(value - limits.lower()), Math.abs(value - limits.upper()));
        double weight = 10 * Math.abs(point.objective()) / (gap * gap);
        return weight > 0 && Double.isFinite(weight) ? weight : 1;
    }
}
