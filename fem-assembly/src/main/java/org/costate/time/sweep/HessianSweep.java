package org.costate.time.sweep;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.costate.functional.Readings;
import org.costate.linalg.Vectors;
import org.costate.problem.MisfitHessian;
import org.costate.time.control.ControlHistory;
import org.costate.time.control.ControlSums;
import org.costate.time.step.AdjointStepper;
import org.costate.time.step.Frame;
import org.costate.time.step.Stepper;
import org.costate.time.term.Instant;
import org.costate.time.term.Term;
import org.jspecify.annotations.Nullable;

/**
 * A product with the reduced Hessian: a tangent sweep forwards, and the derivative of the adjoint sweep backwards. The
 * first product at a point also computes the multipliers. Later ones take them from the tape, if it has room for them.
 */
final class HessianSweep {
    /** A frame with its derivative along the change of the controls. */
    private record Pair(Frame frame, Frame change) {}

    private final Sweeps sweeps;
    private final Stepper stepper;
    private final Readings readings;
    private final List<TimeFunctional> functionals;

    /** Whether a form has second derivatives by the states, so that the backward sweep needs their changes. */
    private final boolean formsCurve;

    /** Whether the derivatives of the equations and of the forms are the same for all states. */
    private final boolean stateless;

    HessianSweep(Sweeps sweeps, List<TimeFunctional> functionals) {
        this.functionals = functionals;
        this.sweeps = sweeps;
        stepper = sweeps.stepper();
        readings = sweeps.readings();
        formsCurve = functionals.stream().anyMatch(TimeFunctional::curvesWithStates);
        stateless = stepper.form().linear() && !formsCurve && readings.areLinear();
    }

    double[] times(
            Sweeps.Outcome outcome, double[] weights, ControlHistory change, MisfitHessian kind, double tolerance) {
        Product product = new Product(outcome, weights, change, kind, tolerance);
        Trajectory trajectory = outcome.trajectory();
        if (formsCurve || product.curved || product.sensorsCurve) {
            trajectory.backwards(product::start, product::advance, product::retreat);
        } else {
            Pair[] last = {product.start(trajectory.start())};
            if (stateless) {
                while (last[0].change.level() < stepper.stencil().steps()) {
                    last[0] = product.advance(last[0], anyFrame(last[0].change.level() + 1, outcome));
                }
                for (int level = stepper.stencil().steps(); level >= 0; level--) {
                    product.retreat(new Pair(anyFrame(level, outcome), last[0].change));
                }
            } else {
                trajectory.forwards(frame -> last[0] = frame.level() == 0 ? last[0] : product.advance(last[0], frame));
                trajectory.backwards(frame -> product.retreat(new Pair(frame, last[0].change)));
            }
        }
        return product.finish();
    }

    private static Frame anyFrame(int level, Sweeps.Outcome outcome) {
        return new Frame(level, outcome.last().history());
    }

    /** One product under way. */
    private final class Product {
        private final Sweeps.Outcome outcome;
        private final Trajectory trajectory;
        private final double[] weights;
        private final ControlHistory change;
        private final double tolerance;
        private final MisfitHessian kind;
        private final double[][] predictions;
        private final double[][] slopes;
        private final double[][] samples = readings.samples();
        private final ControlSums result = sweeps.sums();
        private final AdjointStepper second;
        private final Term.Pullback curvature;
        private final ControlSums unused = sweeps.sums();

        /** Whether the second derivatives of what the sensors read count. */
        private final boolean sensorsCurve;

        /** How the misfit's slopes change. */
        private double[][] misfitChanges = new double[0][];

        /** By functional and level: this rank's share of how its integrals change. A level may be taken more than once. */
        private final double[][][] integralChanges =
                new double[functionals.size()][stepper.stencil().steps() + 1][0];

        private final double[][] slopeChanges = new double[functionals.size()][];

        /** Whether the equations' second derivatives count, which Gauss-Newton does without. */
        private final boolean curved;

        /** The adjoint itself, unless it is known or not needed. */
        private final @Nullable AdjointStepper first;

        /** Its multiplier for each step, or none if they are not kept. */
        private final double[][] multipliers;

        Product(Sweeps.Outcome outcome, double[] weights, ControlHistory change, MisfitHessian kind, double tolerance) {
            boolean full = kind == MisfitHessian.EXACT && !stepper.isLinear();
            this.kind = kind;
            sensorsCurve = kind == MisfitHessian.EXACT && !readings.areLinear();
            this.weights = weights;
            this.change = change;
            this.tolerance = tolerance;
            this.outcome = outcome;
            trajectory = outcome.trajectory();
            predictions = readings.predictions(outcome.samples());
            slopes = readings.slopes(predictions);
            second = AdjointStepper.of(stepper, tolerance, trajectory.controls(), result);
            curved = full;
            Optional<double[][]> known = trajectory.tape().multipliers(trajectory, weights, tolerance);
            first = full && known.isEmpty()
                    ? AdjointStepper.along(stepper, tolerance, trajectory.controls(), change, result)
                    : null;
            // The curvature of a condition needs more of the adjoint than its multipliers.
            boolean keeps =
                    full && stepper.hasAffineConditions() && trajectory.tape().fitsMultipliers();
            multipliers = known.orElse(new double[keeps ? stepper.stencil().steps() : 0][]);
            curvature = stepper.form().variation().pullback(full ? result.nodal() : null);
        }

        Pair start(Frame frame) {
            return sampled(new Pair(frame, stepper.startChange(trajectory.controls(), change)));
        }

        Pair advance(Pair pair) {
            return advance(pair, trajectory.next(pair.frame));
        }

        Pair advance(Pair pair, Frame next) {
            return sampled(
                    new Pair(next, stepper.advanceChange(next, trajectory.controls(), pair.change, change, tolerance)));
        }

        void retreat(Pair pair) {
            int level = pair.frame.level();
            if (level == stepper.stencil().steps()) {
                endTangent();
            }
            Level there = sweeps.level(pair.frame, trajectory);
            Level changed = new Level(stepper, level, pair.change.states(), change);
            sweeps.addMisfits(there, misfitChanges, result);
            if (sensorsCurve) {
                sweeps.addChangeOfMisfits(there, changed, slopes, result);
            }
            for (int k = 0; k < weights.length; k++) {
                addCurvature(k, there, changed);
            }
            there.addSumsTo(second.source());
            if (first != null) {
                sweeps.addSources(there, outcome, weights, slopes, first, unused);
            }
            if (level > 0 && curved) {
                Instant at = stepper.instant(pair.frame, trajectory.controls(), pair.change, change);
                second.add(curvature, at, multiplier(at));
                second.eliminate(at);
            } else if (level > 0) {
                second.eliminate(stepper.instant(pair.frame, trajectory.controls()));
            }
        }

        private void endTangent() {
            misfitChanges = readings.slopeChanges(predictions, readings.predictions(samples), kind);
            for (int k = 0; k < weights.length; k++) {
                if (!functionals.get(k).outer().isLinear()) {
                    double[] total = new double[functionals.get(k).size()];
                    Arrays.stream(integralChanges[k]).forEach(share -> Vectors.add(total, 1, share));
                    stepper.nodes().comm().sum(total);
                    slopeChanges[k] = outcome.expansions().get(k).slopeChanges(total, change.constant());
                    outcome.expansions().get(k).addControlChanges(weights[k], total, result.nodal());
                }
            }
        }

        /** The objective's terms without states are in a matrix of their own, but for the change of their slopes. */
        private void addCurvature(int k, Level there, Level changed) {
            TimeFunctional functional = functionals.get(k);
            functional.addChangeOfDerivative(
                    there, changed, outcome.expansions().get(k), weights[k], k > 0, result);
            if (!functional.outer().isLinear()) {
                functional.addChangeBySlopes(there, slopeChanges[k], weights[k], result);
            }
        }

        double[] finish() {
            second.finish();
            if (first != null) {
                first.finish();
            }
            curvature.finish();
            if (first != null && multipliers.length > 0) {
                trajectory.tape().hold(trajectory, new Tape.Multipliers(weights, tolerance, multipliers));
            }
            return result.total();
        }

        private double[] multiplier(Instant step) {
            if (first == null) {
                return multipliers[step.step()];
            }
            first.eliminate(step);
            if (multipliers.length > 0) {
                multipliers[step.step()] = first.multiplier().clone();
            }
            return first.multiplier();
        }

        private Pair sampled(Pair pair) {
            Level there = sweeps.level(pair.frame, trajectory);
            Level changed = new Level(stepper, there.number(), pair.change.states(), change);
            sweeps.sampleChange(there, changed, samples);
            for (int k = 0; k < weights.length; k++) {
                if (!functionals.get(k).outer().isLinear()) {
                    integralChanges[k][there.number()] =
                            new double[functionals.get(k).size()];
                    functionals.get(k).addChanges(there, changed, integralChanges[k][there.number()]);
                }
            }
            return pair;
        }
    }
}
