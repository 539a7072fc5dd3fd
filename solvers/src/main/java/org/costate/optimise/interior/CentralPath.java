package org.costate.optimise.interior;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.costate.linalg.Rounding;
import org.costate.linalg.Vectors;
import org.costate.optimise.ControlSizes;
import org.costate.optimise.pointwise.FirstWeights;
import org.costate.optimise.reduced.ReducedProblem;
import org.costate.problem.ControlSpace;
import org.costate.problem.L1Cost;
import org.costate.problem.PointwiseConstraints;
import org.costate.team.Worker;

/** Puts a first guess or a stored step on the central path, where s z = τ w. Its methods are collective. */
record CentralPath(Worker worker, ReducedProblem problem, Inequalities inequalities) {
    /** The share of its size that a control first keeps from its bounds. */
    private static final double MARGIN = 0.1;

    /** A point inside the limits, with the state of a run that begins there. */
    record Entry(PrimalDualPoint point, InteriorState state) {}

    /**
     * τ begins at what the objective could gain, judged by its gradient, or at what meeting the constraints could cost. No soft
     * slack is smaller than the worst violation, so that the first steps can remove that.
     */
    Optional<Entry> enter(InteriorMeasure first, InteriorState state) {
        ControlSpace space = inequalities.space;
        PrimalDualPoint guess = first.point();
        double[] sizes = sizes(guess, state);
        double slope = gain(guess, state);
        double gain = slope;
        FirstWeights.Estimate[] estimates = worker.find(PointwiseConstraints.class)
                .map(constraints -> new FirstWeights(worker, constraints).find(guess.objective()))
                .orElse(new FirstWeights.Estimate[0]);
        double[] distances = new double[estimates.length];
        double[] values = guess.values().all();
        for (int k = 0; k < distances.length; k++) {
            double violation = problem.comm()
                    .max(inequalities.of(k).mapToDouble(j -> values[j]).reduce(0, Math::max));
            distances[k] = Math.max(violation, estimates[k].distance());
            gain = violation > 0 || gain == 0 || guess.objective() == 0 ? Math.max(gain, estimates[k].cost()) : gain;
        }
        boolean violated = IntStream.range(0, inequalities.scalars.end()).anyMatch(j -> values[j] > 0);
        gain = violated || gain == 0 ? Math.max(gain, Math.abs(guess.objective())) : gain;
        double tau = gain > 0 ? gain : 1;

        // Controls that start at zero under a linear objective have no size of their own but the one that the limits
        // give.
        double margin = MARGIN * (guess.objective() == 0 && slope > 0 ? tau / slope : 1);
        double[] control = new double[sizes.length];
        Arrays.setAll(
                control,
                i -> ControlSizes.inside(
                        guess.at().control()[i], space.lower()[i], space.upper()[i], margin * sizes[i]));
        double[] typical = inequalities.spread(
                new double[problem.constraints().size()],
                distances,
                new double[space.fields().count()]);
        return PrimalDualPoint.of(
                        problem,
                        inequalities,
                        control,
                        guess.at().adjoint().iterate(),
                        new double[values.length],
                        guess.at().multipliers())
                .flatMap(inside -> {
                    double[] now = inside.values().all();
                    double[] slacks = new double[now.length];
                    for (int j = 0; j < inequalities.soft(); j++) {
                        double moved = Math.abs(now[j] - values[j]);
                        double least = typical[j] > 0 ? typical[j] : Math.max(moved, MARGIN * first.sizes()[j]);
                        slacks[j] = Math.max(Math.abs(now[j]), least > 0 ? least : 1);
                    }
                    return centred(inside, slacks, tau);
                })
                .map(point -> new Entry(point, state.entered(tau, distances)));
    }

    /** What the objective could gain, to first order, if the controls changed by their own size. */
    double gain(PrimalDualPoint point, InteriorState state) {
        L1Cost l1 = inequalities.space.l1();
        double[] slopes = Vectors.absolute(point.plainGradient());
        return Vectors.dot(
                problem.comm(), l1.present() ? Vectors.plus(slopes, 1, l1.weights()) : slopes, sizes(point, state));
    }

    private double[] sizes(PrimalDualPoint point, InteriorState state) {
        return inequalities
                .space
                .fields()
                .spread(state.sizes().grownTo(inequalities.space, point.at().control()));
    }

    /** The stored multipliers are those of the active inequalities. The others have slacks no smaller than an inactive one has. */
    Optional<PrimalDualPoint> resume(InteriorMeasure stored, double tau) {
        PrimalDualPoint point = stored.point();
        double share = Math.sqrt(tau / stored.reduced().stationarity().objectiveScale());
        double[] slacks = new double[inequalities.size()];
        for (int j = 0; j < inequalities.soft(); j++) {
            slacks[j] = point.duals()[j] > 0
                    ? tau * inequalities.weights[j] / point.duals()[j]
                    : Math.max(-point.values().all()[j], Math.min(1, share) * stored.sizes()[j]);
        }
        return centred(point, slacks, tau);
    }

    /** With these soft slacks. */
    private Optional<PrimalDualPoint> centred(PrimalDualPoint at, double[] slacks, double tau) {
        ControlSpace space = inequalities.space;
        double[] control = at.at().control();
        inequalities.bounds.fill(
                slacks,
                i -> Math.max(space.upper()[i] - control[i], Rounding.EPSILON * room(i)),
                i -> Math.max(control[i] - space.lower()[i], Rounding.EPSILON * room(i)));
        inequalities.kinks.centre(control, tau, inequalities.weights, slacks);
        double[] duals = Vectors.scaled(tau, Vectors.quotient(inequalities.weights, slacks));
        return PrimalDualPoint.of(
                        problem,
                        inequalities,
                        control,
                        at.at().adjoint().iterate(),
                        duals,
                        at.at().multipliers())
                .map(point -> point.with(slacks));
    }

    /** A length of the order of a control's bounds, which keeps a slack above zero if rounding has put the control on one. */
    private double room(int i) {
        ControlSpace space = inequalities.space;
        return DoubleStream.of(space.lower()[i], space.upper()[i])
                .filter(Double::isFinite)
                .map(Math::abs)
                .reduce(Rounding.EPSILON, Math::max);
    }
}
