package org.costate.optimise.lnks;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.costate.comm.Communicator;
import org.costate.linalg.Vectors;
import org.costate.optimise.kkt.Barrier;
import org.costate.optimise.kkt.KktPoint;
import org.costate.problem.Constraint;
import org.costate.problem.ControlSpace;
import org.costate.problem.Iterate;
import org.costate.problem.Linearisation;
import org.costate.problem.Problem;

/** Puts an iterate strictly inside its bounds and inequalities, and chooses the first barrier parameter τ. */
final class Start {
    static final String SLACK = "slack_";

    /** The share of a value's size that it keeps from its limits. */
    private static final double MARGIN = 0.01;

    private Start() {}

    static double[] controlsInside(Problem problem, double[] control) {
        ControlSpace space = problem.controlSpace();
        double[] inside = space.project(control);
        double size =
                problem.comm().max(Arrays.stream(inside).map(Math::abs).max().orElse(0));
        Arrays.setAll(inside, i -> {
            double width = space.upper()[i] - space.lower()[i];
            double margin = MARGIN * (size > 0 ? size : Double.isFinite(width) ? width : 1);
            return Barrier.inside(inside[i], space.lower()[i], space.upper()[i], margin);
        });
        return inside;
    }

    /** The point on the central path of τ, with the slacks that a resumed run remembers. */
    static KktPoint centred(
            Problem problem, Linearisation at, Iterate iterate, Map<String, Double> memory, double tau) {
        List<Constraint> constraints = problem.constraints();
        double[] slacks = new double[constraints.size()];
        Arrays.setAll(slacks, k -> memory.getOrDefault(SLACK + k, slack(constraints.get(k), at.constraintValues()[k])));
        double[] ones = new double[slacks.length];
        Arrays.fill(ones, 1);
        ControlSpace space = problem.controlSpace();
        double volume = problem.comm().sum(Arrays.stream(space.massDiagonal()).sum());
        return new KktPoint(
                problem,
                at,
                iterate.multiplier(),
                iterate.constraintMultipliers(),
                Barrier.centred(
                        space.lower(),
                        space.upper(),
                        Vectors.scaled(1 / volume, space.massDiagonal()),
                        at.control(),
                        tau),
                Barrier.centred(
                        constraints.stream().mapToDouble(Constraint::lower).toArray(),
                        constraints.stream().mapToDouble(Constraint::upper).toArray(),
                        ones,
                        slacks,
                        tau));
    }

    /** A tenth of what the objective could still gain, judged by its gradient and the room that the limits leave. */
    static double barrierParameter(KktPoint point) {
        Communicator comm = point.comm();
        double[] gradient = point.gradient().control();
        double gain = 0;
        for (int i = 0; i < gradient.length; i++) {
            double room = Math.min(point.controls().room(i, 1), point.controls().room(i, -1));
            gain += Math.abs(gradient[i]
                    * (Double.isFinite(room) ? room : point.controls().values()[i]));
        }
        gain = comm.sum(gain);
        if (point.slacks().weight() > 0 || gain == 0) {
            gain = Math.max(gain, 0.1 * Math.abs(point.linearisation().objective()));
        }
        return point.barrierWeight() == 0 ? 0 : gain > 0 ? 0.1 * gain : 1;
    }

    private static double slack(Constraint constraint, double value) {
        double nearest = constraint.project(value);
        double margin = Math.max(MARGIN * Math.abs(nearest), 0.5 * Math.abs(value - nearest));
        return Barrier.inside(value, constraint.lower(), constraint.upper(), margin > 0 ? margin : MARGIN);
    }
}
