package org.costate.time.sweep;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.costate.form.Form;
import org.costate.form.Integral;
import org.costate.form.Scalar;
import org.costate.form.Slot;
import org.costate.time.step.Stencil;
import org.costate.time.term.Instant;
import org.costate.time.term.Integrals;
import org.costate.time.term.StateNodes;
import org.jspecify.annotations.Nullable;

/**
 * The objective or a constraint, without sensors, level by level. What lasts throughout is integrated by the
 * trapezoidal rule, and the rest is taken with the last level.
 */
record TimeFunctional(Stencil stencil, Integrals throughout, Integrals last) {
    static TimeFunctional of(StateNodes nodes, Stencil stencil, Form form) {
        Map<Boolean, List<Integral>> parts = form.integrals().stream()
                .collect(Collectors.partitioningBy(integral -> integral.timing() == Integral.Timing.THROUGHOUT));
        return new TimeFunctional(
                stencil,
                new Integrals(nodes, new Form(parts.getOrDefault(true, List.of()), Scalar.ZERO)),
                new Integrals(nodes, new Form(parts.getOrDefault(false, List.of()), form.term())));
    }

    /** The directional derivative by the slots of one kind. */
    TimeFunctional along(Slot.Kind kind) {
        return new TimeFunctional(stencil, throughout.along(kind), last.along(kind));
    }

    /** Collective: this rank's share of one level's contribution. The instant's step is the level. */
    double share(Instant at) {
        return duration(at.step()) * throughout.share(at) + (isLast(at.step()) ? last.share(at) : 0);
    }

    /** Collective: adds a multiple of the derivatives of that contribution to a full vector and to nodal arrays. */
    void addDerivative(Instant at, double weight, double[] byStates, double @Nullable [][] byControls) {
        double[][] pulls = {byStates};
        throughout.addDerivative(at, weight * duration(at.step()), pulls, byControls);
        if (isLast(at.step())) {
            last.addDerivative(at, weight, pulls, byControls);
        }
    }

    private boolean isLast(int level) {
        return level == stencil.steps();
    }

    private double duration(int level) {
        return level == 0 || isLast(level) ? stencil.stepSize() / 2 : stencil.stepSize();
    }
}
