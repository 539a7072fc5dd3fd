package org.costate.optimise.lnks;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.costate.linalg.Vectors;
import org.costate.optimise.ControlSizes;
import org.costate.optimise.kkt.Barrier;
import org.costate.optimise.kkt.KktPoint;
import org.costate.problem.Constraint;
import org.costate.problem.ControlSpace;
import org.costate.problem.Iterate;
import org.costate.problem.Linearisation;
import org.costate.problem.Problem;
import org.costate.team.Memory;

/** The barrier's share of an iterate: how it begins, how its parameter τ falls, and how it is stored. */
final class InteriorPoint {
    private static final String SLACK = "slack_";
    private static final String[] SLACK_DUALS = {"slack_lower_dual_", "slack_upper_dual_"};
    private static final String[] BOUND_DUALS = {"lower_bound_dual", "upper_bound_dual"};

    /** The share of a limit's size that a slack keeps from it at first. */
    private static final double MARGIN = 0.01;

    private InteriorPoint() {}

    /** The point on the central path of τ. */
    static KktPoint centred(Problem problem, Linearisation at, double[] multiplier, double[] mu, double tau) {
        List<Constraint> constraints = problem.constraints();
        double[] slacks = new double[constraints.size()];
        Arrays.setAll(slacks, k -> slack(constraints.get(k), at.constraintValues()[k]));
        return new KktPoint(problem, at, multiplier, mu, controls(problem, at, tau), slacks(problem, slacks, tau));
    }

    /** The point that was stored. Where its limits' multipliers were not, they are those of the central path. */
    static KktPoint recall(Problem problem, Linearisation at, Iterate iterate, Memory memory, double tau) {
        Barrier controls = controls(problem, at, tau);
        Barrier slacks = slacks(problem, memory.all(SLACK, problem.constraints().size()), tau);
        for (int side = 0; side < 2; side++) {
            controls.duals()[side] = iterate.extras().getOrDefault(BOUND_DUALS[side], controls.duals()[side]);
            if (memory.has(SLACK_DUALS[side] + 0)) {
                slacks.duals()[side] = memory.all(SLACK_DUALS[side], slacks.values().length);
            }
        }
        return new KktPoint(problem, at, iterate.multiplier(), iterate.constraintMultipliers(), controls, slacks);
    }

    static Memory memory(KktPoint point) {
        return Memory.EMPTY
                .withAll(SLACK, point.slacks().values())
                .withAll(SLACK_DUALS[0], point.slacks().duals()[0])
                .withAll(SLACK_DUALS[1], point.slacks().duals()[1]);
    }

    /** Collective. */
    static Map<String, double[]> extras(KktPoint point) {
        double[][] duals = point.controls().duals();
        return point.comm().sum(point.controls().gap()) > 0
                ? Map.of(BOUND_DUALS[0], duals[0], BOUND_DUALS[1], duals[1])
                : Map.of();
    }

    /** A tenth of what the objective could still gain, judged by its gradient and the room that the limits leave. */
    static double firstParameter(KktPoint point) {
        double[] gradient = point.gradient().control();
        double gain = 0;
        for (int i = 0; i < gradient.length; i++) {
            double room = Math.min(point.controls().room(i, 1), point.controls().room(i, -1));
            gain += Math.abs(gradient[i]
                    * (Double.isFinite(room) ? room : point.controls().values()[i]));
        }
        gain = point.comm().sum(gain);
        if (point.slacks().weight() > 0 || gain == 0) {
            gain = Math.max(gain, 0.1 * Math.abs(point.linearisation().objective()));
        }
        return point.barrierWeight() == 0 ? 0 : gain > 0 ? 0.1 * gain : 1;
    }

    /**
     * The parameter after a step of this length. It falls with the error, but not far below what the tolerance needs,
     * which would only press values against their limits.
     */
    static double nextParameter(double tau, KktPoint point, KktMeasure measure, double length, double tolerance) {
        double weight = point.barrierWeight();
        if (weight == 0) {
            return 0;
        }
        double gap = (point.comm().sum(point.controls().gap()) + point.slacks().gap()) / weight;
        double error = measure.error().value();
        double shrink = length > 0.9 ? Math.max(0.02, Math.min(0.2, Math.sqrt(error))) : 1 - 0.8 * length;
        double centring = Math.max(
                measure.stationarity().complementarity(),
                measure.stationarity()
                        .controlError(Vectors.scaled(-1, point.controls().gradient(tau))));
        return Math.min(tau, Math.max(shrink, 0.01 * tolerance / centring) * Math.max(tau, gap));
    }

    /** Each control weighs as much as a constraint, whatever the measure of its domain. */
    private static Barrier controls(Problem problem, Linearisation at, double tau) {
        ControlSpace space = problem.controlSpace();
        double[] weights =
                space.scaled(Vectors.constant(space.fields().count(), 1)).massDiagonal();
        return Barrier.centred(space.lower(), space.upper(), weights, at.control(), tau);
    }

    private static Barrier slacks(Problem problem, double[] values, double tau) {
        List<Constraint> constraints = problem.constraints();
        return Barrier.centred(
                constraints.stream().mapToDouble(Constraint::lower).toArray(),
                constraints.stream().mapToDouble(Constraint::upper).toArray(),
                Vectors.constant(values.length, 1),
                values,
                tau);
    }

    private static double slack(Constraint constraint, double value) {
        double nearest = constraint.project(value);
        double margin = Math.max(MARGIN * Math.abs(nearest), 0.5 * Math.abs(value - nearest));
        return ControlSizes.inside(value, constraint.lower(), constraint.upper(), margin > 0 ? margin : MARGIN);
    }
}
