package org.costate.time;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.costate.assembly.Bilinear;
import org.costate.assembly.Cached;
import org.costate.assembly.CachedMatrix;
import org.costate.assembly.MatrixAssembler;
import org.costate.constraint.ControlMap;
import org.costate.form.Form;
import org.costate.form.Integral;
import org.costate.form.Scalar;
import org.costate.form.Slot;
import org.costate.functional.TotalVariation;
import org.costate.linalg.sparse.DistributedMatrix;
import org.costate.space.NodalValues;
import org.costate.space.Space;
import org.costate.time.step.Frame;
import org.costate.time.sweep.Sweeps;
import org.costate.time.term.Instant;
import org.costate.time.term.StateNodes;

/** The objective's second derivatives by the controls alone, as matrices. Every method is collective. */
final class ControlCost {
    /** @param values gives the nodal arrays behind some slots */
    private record Point(double[][] controls, Function<List<Slot>, NodalValues> values, double[] numbers)
            implements Cached.Point {
        @Override
        public double[][] controlChange() {
            return new double[0][];
        }
    }

    private final StateNodes nodes;
    private final double end;
    private final CachedMatrix<Point> stateless;
    private final CachedMatrix<Point> withStates;

    ControlCost(StateNodes nodes, double end) {
        this.nodes = nodes;
        this.end = end;
        Form objective = nodes.space().model().objective().linearised(0);
        List<Integral> once = new ArrayList<>();
        List<Integral> others = new ArrayList<>();
        for (Integral integral : objective.integrals()) {
            double duration = integral.timing() == Integral.Timing.THROUGHOUT ? end : 1;
            (integral.timing() == Integral.Timing.ONCE ? once : others)
                    .add(integral.with(integral.integrand().times(duration)));
        }
        Predicate<Slot> control = slot -> slot.is(Slot.Kind.CONTROL);
        Form alone = new Form(once, objective.term());
        stateless = matrix(Bilinear.of(alone, control, control).plus(TotalVariation.correction(alone)));
        withStates = matrix(Bilinear.of(new Form(others, Scalar.ZERO), control, control));
    }

    /** That of the terms without states. The earlier iterates' controls are nodal arrays, newest first. */
    DistributedMatrix stateless(Sweeps.Outcome outcome, List<double[][]> earlier) {
        Space space = nodes.space();
        NodalValues present = space.values(outcome.trajectory().controls(), end);
        return stateless.at(point(outcome, slots -> TotalVariation.withEarlier(space, present, earlier)));
    }

    /** For preconditioning: adds that of the other terms, as if the last states had lasted throughout. */
    DistributedMatrix whole(DistributedMatrix ofStateless, Sweeps.Outcome outcome) {
        if (withStates.form().entries().findAny().isEmpty()) {
            return ofStateless;
        }
        Frame last = outcome.last();
        Instant at = new Instant(
                last.level(),
                end,
                new double[][] {last.states()},
                outcome.trajectory().controls());
        return ofStateless.plus(1, withStates.at(point(outcome, slots -> at.values(nodes, slots))));
    }

    private static Point point(Sweeps.Outcome outcome, Function<List<Slot>, NodalValues> values) {
        return new Point(
                outcome.trajectory().controls(),
                values,
                outcome.expansions().get(0).numbers());
    }

    private CachedMatrix<Point> matrix(Bilinear form) {
        ControlMap map = nodes.unknowns().controlMap();
        return new CachedMatrix<>(
                form,
                List.of(),
                bilinear -> new MatrixAssembler(nodes.domains(), bilinear, map.driven(), map.driven(), List.of()),
                (point, plan, slots) -> {
                    NodalValues known = point.values.apply(slots);
                    return map.onBothSides(
                            plan.assemble(slot -> slot.is(Slot.Kind.RESULT) ? point.numbers : known.of(slot)));
                });
    }
}
