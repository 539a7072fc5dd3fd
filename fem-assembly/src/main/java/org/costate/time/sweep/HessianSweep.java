package org.costate.time.sweep;

import java.util.ArrayList;
import java.util.List;
import org.costate.assembly.Bilinear;
import org.costate.assembly.Lazy;
import org.costate.form.Form;
import org.costate.form.Integral;
import org.costate.form.Scalar;
import org.costate.form.Slot;
import org.costate.time.step.AdjointStepper;
import org.costate.time.step.Frame;
import org.costate.time.step.Stepper;
import org.costate.time.term.Instant;
import org.costate.time.term.Term;
import org.jspecify.annotations.Nullable;

/**
 * A product with the reduced Hessian: a tangent sweep forwards, and the derivative of the adjoint sweep backwards. The
 * multipliers are computed again beside their changes, so that nothing but states is ever stored.
 */
final class HessianSweep {
    /** A frame with its derivative along the change of the controls. */
    private record Pair(Frame frame, Frame change) {}

    private final Sweeps sweeps;
    private final Stepper stepper;
    private final Readings readings;
    private final Lazy<List<List<TimeFunctional>>> variations;

    /** Whether a form has second derivatives by the states, so that the backward sweep needs their changes. */
    private final boolean formsCurve;

    /** Whether the derivatives of the equations and of the forms are the same for all states. */
    private final boolean stateless;

    HessianSweep(Sweeps sweeps, List<Form> forms) {
        this.sweeps = sweeps;
        stepper = sweeps.stepper();
        readings = sweeps.readings();
        List<Form> swept = new ArrayList<>(forms);
        swept.set(
                0,
                new Form(
                        forms.get(0).integrals().stream()
                                .filter(integral -> integral.timing() != Integral.Timing.ONCE)
                                .toList(),
                        Scalar.ZERO));
        formsCurve = swept.stream()
                .anyMatch(form -> Bilinear.of(form, Slot::isStateOrControl, slot -> slot.is(Slot.Kind.STATE))
                                .entries()
                                .findAny()
                                .isPresent()
                        || (form.dependsOn(slot -> slot.is(Slot.Kind.STATE))
                                && form.dependsOn(slot -> slot.is(Slot.Kind.CONTROL))));
        stateless = stepper.form().linear() && !formsCurve;
        variations = new Lazy<>(() -> swept.stream()
                .map(form -> TimeFunctional.of(stepper.nodes(), stepper.stencil(), form))
                .map(functional -> List.of(functional.along(Slot.Kind.STATE), functional.along(Slot.Kind.CONTROL)))
                .toList());
    }

    double[][] times(Sweeps.Outcome outcome, double[] weights, double[][] change, boolean full, double tolerance) {
        Product product =
                new Product(outcome, weights, change, full && !stepper.form().linear(), tolerance);
        Trajectory trajectory = outcome.trajectory();
        if (formsCurve || product.first != null) {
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
        private final Trajectory trajectory;
        private final double[] weights;
        private final double[][] change;
        private final double tolerance;
        private final double[][] misfits;
        private final double[][] samples = readings.samples();
        private final double[][] result = stepper.nodes().space().zeros();
        private final AdjointStepper second;
        private final Term.Pullback curvature;
        private double[][] predictions = new double[0][];

        /** The adjoint itself, which Gauss-Newton does without. */
        private final @Nullable AdjointStepper first;

        Product(Sweeps.Outcome outcome, double[] weights, double[][] change, boolean full, double tolerance) {
            this.weights = weights;
            this.change = change;
            this.tolerance = tolerance;
            trajectory = outcome.trajectory();
            misfits = sweeps.misfits(outcome);
            second = new AdjointStepper(stepper, tolerance, result);
            first = full ? new AdjointStepper(stepper, tolerance, null) : null;
            curvature = stepper.form().variation().pullback(full ? result : null);
        }

        Pair start(Frame frame) {
            return sampled(new Pair(frame, stepper.startChange(change)));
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
                predictions = readings.predictions(samples, false);
            }
            Instant there = sweeps.level(pair.frame, trajectory).along(new double[][] {pair.change.states()}, change);
            readings.addDerivative(level, predictions, second.source());
            for (int k = 0; k < weights.length; k++) {
                for (TimeFunctional variation : variations.get().get(k)) {
                    variation.addDerivative(there, weights[k], second.source(), result);
                }
            }
            if (level > 0 && first == null) {
                second.eliminate(stepper.instant(pair.frame, trajectory.controls()));
            } else if (level > 0 && first != null) {
                sweeps.addSources(there, weights, misfits, first, null);
                Instant at = stepper.instant(pair.frame, trajectory.controls(), pair.change, change);
                first.eliminate(at);
                second.add(curvature, at, first.multiplier());
                second.eliminate(at);
            }
        }

        double[][] finish() {
            second.finish();
            curvature.finish();
            return result;
        }

        private Pair sampled(Pair pair) {
            readings.sample(pair.change, samples);
            return pair;
        }
    }
}
