package org.costate.time.term;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Some terms added up. */
record Sum(List<Term> terms) implements Term {
    static final Term ZERO = new Sum(List.of());

    /** Leaves out what is zero, so that a sum of nothing else equals {@link #ZERO}. */
    static Term of(List<? extends Term> terms) {
        return new Sum(terms.stream()
                .filter(term -> !term.equals(ZERO))
                .map(Term.class::cast)
                .toList());
    }

    @Override
    public void addTo(Instant at, double[] residual) {
        for (Term term : terms) {
            term.addTo(at, residual);
        }
    }

    @Override
    public Pullback pullback(double @Nullable [][] gradient) {
        List<Pullback> parts =
                terms.stream().map(term -> term.pullback(gradient)).toList();
        return new Pullback() {
            @Override
            public void add(Instant at, double[] multiplier, double[][] pulls) {
                for (Pullback part : parts) {
                    part.add(at, multiplier, pulls);
                }
            }

            @Override
            public void finish() {
                parts.forEach(Pullback::finish);
            }
        };
    }

    @Override
    public Term alongStates() {
        return of(terms.stream().map(Term::alongStates).toList());
    }

    @Override
    public Term alongControls() {
        return of(terms.stream().map(Term::alongControls).toList());
    }
}
