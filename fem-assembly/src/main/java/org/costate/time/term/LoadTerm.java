package org.costate.time.term;

import java.util.List;
import org.costate.assembly.Cached;
import org.costate.form.Pullback;
import org.costate.form.Slot;
import org.costate.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/** R = a(t, q) f(m), for constant controls m. The vector f is assembled once, and the gradient by m takes one quadrature
 * with Σ a λ. */
final class LoadTerm implements Term {
    private final Amplitude amplitude;
    private final Integrals shape;
    private final Cached<Instant, double[]> vector;

    private LoadTerm(Amplitude amplitude, Integrals shape) {
        this.amplitude = amplitude;
        this.shape = shape;
        vector = new Cached<>(shape.residualSlots(), shape::residual);
    }

    static Term of(Amplitude amplitude, Integrals shape) {
        return amplitude.isZero() || shape.isZero() ? Sum.ZERO : new LoadTerm(amplitude, shape);
    }

    @Override
    public void addTo(Instant at, double[] residual) {
        Vectors.add(residual, amplitude.at(at), vector.get(at));
    }

    @Override
    public Pullback pullback(double @Nullable [][] gradient) {
        if (gradient == null || !(shape.hasDerivative(true) || amplitude.isControlled())) {
            return Sum.ZERO.pullback(null);
        }
        return new Pullback() {
            private double[] sum = new double[0];
            private @Nullable Instant last;

            @Override
            public void add(Instant at, double[] multiplier, double[][] pulls) {
                if (amplitude.isControlled()) {
                    amplitude.addDerivative(at, Vectors.localDot(multiplier, vector.get(at)), gradient);
                }
                if (shape.hasDerivative(true)) {
                    sum = last == null ? new double[multiplier.length] : sum;
                    Vectors.add(sum, amplitude.at(at), multiplier);
                    last = at;
                }
            }

            @Override
            public void finish() {
                if (last != null) {
                    shape.pull(last, sum, new double[0][], gradient);
                }
            }
        };
    }

    @Override
    public Term alongStates() {
        return Sum.ZERO;
    }

    @Override
    public Term alongControls() {
        return Sum.of(List.of(of(amplitude, shape.along(Slot.Kind.CONTROL)), of(amplitude.alongControls(), shape)));
    }
}
