package org.costate.optimise.reduced;

import java.util.ArrayList;
import java.util.List;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;
import org.costate.linalg.krylov.ConjugateGradients;
import org.costate.optimise.Stationarity;
import org.costate.optimise.quasinewton.FreeSet;
import org.costate.optimise.quasinewton.InverseHessian;
import org.costate.problem.Constraint;
import org.costate.problem.Regularisation;
import org.costate.team.Memory;

/**
 * The method of multipliers for the few integral constraints. The penalties' curvature is exact in every step, so their
 * weights can be large, and each update then cuts the violation by {@link #CONTRACTION}. Its metric must not change in the
 * course of a run.
 *
 * @param distance how far the controls were from meeting the constraints when the multipliers last changed
 * @param stalls the updates in a row that left that distance as it was
 */
record Multipliers(List<Penalty> penalties, double distance, int stalls) {
    private static final double CONTRACTION = 300;
    private static final int STALLS_IF_INFEASIBLE = 10;

    /** The stored penalties or, at the start of a run, ones with ρ aᵀH⁻¹a = {@link #CONTRACTION} for a = dg/dd. */
    static Multipliers recall(
            Memory memory,
            Metric metric,
            List<Constraint> constraints,
            ReducedPoint point,
            List<double[]> normals,
            double[] guess) {
        List<Penalty> penalties = new ArrayList<>();
        for (int i = 0; i < constraints.size(); i++) {
            Penalty penalty = Penalty.recall(constraints.get(i), i, memory);
            if (penalty.weight() == 0) {
                double weight = CONTRACTION / compliance(metric, point, normals.get(i));
                if (!(weight > 0 && Double.isFinite(weight))) {
                    weight = weightWithoutSlope(point, constraints.get(i), point.constraintValues()[i]);
                }
                weight = Math.max(weight, leastWeight(metric, point, normals.get(i), point.constraintValues()[i]));
                penalty = new Penalty(constraints.get(i), i < guess.length ? guess[i] : 0, weight, 0);
            }
            penalties.add(penalty);
        }
        return new Multipliers(penalties, memory.get("reduced_distance", 0), (int) memory.get("reduced_stalls", 0));
    }

    Memory memory() {
        Memory memory = Memory.EMPTY.with("reduced_distance", distance).with("reduced_stalls", stalls);
        for (int i = 0; i < penalties.size(); i++) {
            memory = penalties.get(i).into(memory, i);
        }
        return memory;
    }

    /**
     * Updates the multipliers once the merit function's gradient is small beside the change that this makes in it
     * (Eckstein and Silva, 2013), and raises the weights if the violation falls slowly.
     */
    Multipliers updated(Metric metric, AugmentedLagrangianPoint at, Stationarity stationarity, double tolerance) {
        List<Penalty> next = new ArrayList<>();
        boolean[] holds = new boolean[penalties.size()];
        boolean allHold = true;
        double change = 0;
        double remaining = 0;
        for (int i = 0; i < penalties.size(); i++) {
            double slope = metric.dualNorm(at.normals().get(i));
            Penalty penalty = penalties.get(i).seeing(slope);
            double violation = Math.abs(penalty.violation(at.value(i)));
            change += penalty.weight() * violation * slope;
            remaining += violation / (penalty.steepest() > 0 ? penalty.steepest() : 1);
            Stationarity.Limit limit = stationarity.limits().get(i);
            holds[i] = Math.max(stationarity.violation(limit), stationarity.complementarity(limit)) <= 0.1 * tolerance;
            allHold &= holds[i];
            next.add(penalty);
        }
        if (allHold
                || (metric.freeNorm(at.control(), stationarity.gradient()) > 0.1 * change
                        && stationarity.controlError(stationarity.gradient()) > tolerance)) {
            return new Multipliers(next, distance, stalls);
        }
        double growth = distance > 0 && remaining > 0.1 * distance ? 10 : 1;
        for (int i = 0; i < next.size(); i++) {
            next.set(i, next.get(i).updated(at.value(i), holds[i] ? 1 : growth));
        }
        return new Multipliers(next, remaining, distance > 0 && remaining > 0.9 * distance ? stalls + 1 : 0);
    }

    /** Whether raising the weights this often has left the violation as it was. */
    boolean stalled(boolean searchFailed) {
        return stalls >= (searchFailed ? 2 : STALLS_IF_INFEASIBLE);
    }

    /** A rough aᵀH⁻¹a: how far g moves for a unit change of its multiplier. */
    private static double compliance(Metric metric, ReducedPoint point, double[] normal) {
        FreeSet all = FreeSet.all(metric.comm(), normal.length);
        LinearOperator hessian = point.gaussNewtonHessian(new double[point.constraintValues().length], 1e-4);
        InverseHessian inverse = InverseHessian.of(all, metric.space(), point.regularisation(), hessian);
        // A cost of derivatives alone leaves constants free, and would give g no weight at all.
        LinearOperator definite = hessian.shifted(Vectors.scaled(
                Regularisation.negligibleShare(all.count()),
                Vectors.absolute(point.regularisation().shiftScale())));
        double[] response = new ConjugateGradients(metric.comm(), definite, inverse, 10)
                .solve(normal, 0.1, 10)
                .solution();
        double compliance = metric.dot(normal, response);
        return compliance > 0 ? compliance : metric.dot(normal, inverse.times(normal));
    }

    /** Where H is nearly singular along the normal, a violation as large as g's terms must still cost more than f. */
    private static double leastWeight(Metric metric, ReducedPoint point, double[] normal, double value) {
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
