package org.costate.kernel;

import java.util.List;
import java.util.function.Predicate;
import org.costate.form.Partial;
import org.costate.form.Scalar;
import org.costate.form.Slot;

/** Output j of the kernel is the derivative by slot j. Those that are structurally zero are left out. */
public record GradientKernel(List<Slot> slots, Kernel kernel) {
    /** By the test slots of the equations, this gives the residual. */
    public static GradientKernel of(Scalar integrand, Predicate<Slot> by) {
        List<Partial> partials = integrand.gradient(by);
        return new GradientKernel(
                partials.stream().map(Partial::slot).toList(),
                Kernel.of(partials.stream().map(Partial::value).toList()));
    }
}
