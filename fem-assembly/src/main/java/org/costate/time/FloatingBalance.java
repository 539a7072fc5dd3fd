package org.costate.time;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.costate.form.Form;
import org.costate.form.Integral;
import org.costate.form.Scalar;
import org.costate.form.Slot;
import org.costate.problem.Constraint;
import org.costate.steady.FloatingMode;
import org.costate.time.step.Frame;
import org.costate.time.step.Stepper;
import org.costate.time.sweep.Trajectory;
import org.costate.time.term.StateNodes;

/**
 * What the equations of floating states add up to. A step spreads that evenly over the mesh, as a steady solve does,
 * so the optimiser must not be free to use it as a source.
 */
record FloatingBalance(StateNodes nodes, List<FloatingMode> modes) {
    /** Interpolated data balance to a few times h²; more than this fraction of the gross flux is a mistake in them. */
    private static final double IMBALANCE = 0.01;

    /** Where controls move mass, the net flux over the whole time must be zero. */
    void constrain(List<Form> forms, List<Constraint> constraints) {
        for (FloatingMode mode : modes) {
            if (mode.driven()) {
                forms.add(netFlux(mode));
                constraints.add(new Constraint("the balance of " + mode.name(), 0, 0, true));
            }
        }
    }

    /** Collective. With the free states at zero, a residual holds what the data put in and take out: the gross flux. */
    List<String> warnings(Stepper stepper, Trajectory trajectory) {
        double[] net = new double[modes.size()];
        double[] gross = new double[modes.size()];
        if (!modes.isEmpty()) {
            trajectory.forwards(frame -> {
                if (frame.level() > 0) {
                    measure(stepper, frame, trajectory.controls(), net, gross);
                }
            });
        }
        return IntStream.range(0, net.length)
                .filter(j -> gross[j] > 0 && net[j] > IMBALANCE * gross[j])
                .mapToObj(j -> String.format(
                        Locale.ROOT,
                        "%s is fixed only up to a constant, so the sources and boundary data of its equation must add up"
                                + " to zero at each step. They leave up to %.3g, which was spread evenly over the mesh",
                        modes.get(j).name(),
                        net[j]))
                .toList();
    }

    private void measure(Stepper stepper, Frame frame, double[][] controls, double[] net, double[] gross) {
        double[][] data = new double[frame.history().length][];
        Arrays.setAll(data, age -> frame.history()[age].clone());
        Arrays.stream(data).forEach(level -> nodes.addFree(level, -1, nodes.free(level)));
        double[] left = residual(stepper, frame, controls);
        double[] given = residual(stepper, new Frame(frame.level(), data), controls);
        Arrays.setAll(given, i -> Math.abs(given[i]));
        for (int j = 0; j < net.length; j++) {
            net[j] = Math.max(net[j], Math.abs(nodes.comm().sum(modes.get(j).sum(left))));
            gross[j] = Math.max(gross[j], nodes.comm().sum(modes.get(j).sum(given)));
        }
    }

    private double[] residual(Stepper stepper, Frame frame, double[][] controls) {
        double[] residual = new double[nodes.size()];
        stepper.form().residual().addTo(stepper.instant(frame, controls), residual);
        return nodes.free(residual);
    }

    /** The equations tested with the mode's constant, without their time derivatives. */
    private Form netFlux(FloatingMode mode) {
        Slot constant = mode.field().slot(mode.component()).as(Slot.Kind.TEST);
        Function<Slot, Scalar> tested = slot -> slot.equals(constant)
                ? Scalar.ONE
                : slot.is(Slot.Kind.TEST) || slot.timeOrder() > 0 ? Scalar.ZERO : Scalar.of(slot);
        return new Form(
                nodes.space().model().equations().integrals().stream()
                        .map(i -> new Integral(
                                i.measure(),
                                Integral.Timing.THROUGHOUT,
                                i.integrand().substitute(tested)))
                        .toList(),
                Scalar.ZERO);
    }
}
