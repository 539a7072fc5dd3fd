package org.costate.time.term;

import org.costate.form.Slot;
import org.costate.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/** Any part of the weak form, integrated anew at each step. */
record QuadratureTerm(Integrals integrals) implements Term {
    static Term of(Integrals integrals) {
        return integrals.isZero() ? Sum.ZERO : new QuadratureTerm(integrals);
    }

    @Override
    public void addTo(Instant at, double[] residual) {
        Vectors.add(residual, 1, integrals.residual(at));
    }

    @Override
    public Pullback pullback(double @Nullable [][] gradient) {
        return (at, multiplier, pulls) -> integrals.pull(at, multiplier, pulls, gradient);
    }

    @Override
    public Term alongStates() {
        return of(integrals.along(Slot.Kind.STATE));
    }

    @Override
    public Term alongControls() {
        return of(integrals.along(Slot.Kind.CONTROL));
    }
}
