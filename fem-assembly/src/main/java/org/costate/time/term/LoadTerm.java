package org.costate.time.term;

import org.costate.assembly.Cached;
import org.costate.form.Slot;
import org.costate.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/** R = a(t) f(m). The vector f is assembled once, and the gradient by one quadrature with Σ a(t) λ(t). */
final class LoadTerm implements Term {
    private final double[] amplitudes;
    private final Integrals shape;
    private final Cached<Instant, double[]> vector;

    private LoadTerm(double[] amplitudes, Integrals shape) {
        this.amplitudes = amplitudes;
        this.shape = shape;
        vector = new Cached<>(shape.residualSlots(), shape::residual);
    }

    /** The amplitudes are by step. */
    static Term of(double[] amplitudes, Integrals shape) {
        return shape.isZero() ? Sum.ZERO : new LoadTerm(amplitudes, shape);
    }

    @Override
    public void addTo(Instant at, double[] residual) {
        Vectors.add(residual, amplitudes[at.step()], vector.get(at));
    }

    @Override
    public Pullback pullback(double @Nullable [][] gradient) {
        if (gradient == null || !shape.hasDerivative(true)) {
            return Sum.ZERO.pullback(null);
        }
        return new Pullback() {
            private double[] sum = new double[0];
            private @Nullable Instant last;

            @Override
            public void add(Instant at, double[] multiplier, double[][] pulls) {
                sum = last == null ? new double[multiplier.length] : sum;
                Vectors.add(sum, amplitudes[at.step()], multiplier);
                last = at;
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
        return of(amplitudes, shape.along(Slot.Kind.CONTROL));
    }
}
