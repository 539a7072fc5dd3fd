package org.costate.time.term;

import java.util.List;
import java.util.function.Function;
import org.costate.assembly.Bilinear;
import org.costate.assembly.Cached;
import org.costate.assembly.CachedMatrix;
import org.costate.assembly.Lazy;
import org.costate.assembly.MatrixAssembler;
import org.costate.assembly.MatrixSensitivity;
import org.costate.form.Slot;
import org.costate.linalg.Vectors;
import org.costate.linalg.sparse.DistributedMatrix;
import org.jspecify.annotations.Nullable;

/**
 * R = J(m) y for one rate y. A step costs a sparse product. The gradient is Σ λᵀ ∂J/∂m y, so the products λ_i y_j are
 * summed over time on the pattern of J, and meet the cells once.
 */
final class MatrixTerm implements Term {
    /** J, which a term shares with its derivative along the states. */
    private static final class Matrix {
        final Bilinear form;
        final boolean controlled;
        final CachedMatrix<Instant> values;
        /** A product with a stored transpose takes half the time of a transposed product. */
        final Function<Instant, DistributedMatrix> transposed;

        final Lazy<MatrixSensitivity> sensitivity;
        final List<Slot> slots;

        Matrix(StateNodes nodes, Bilinear form) {
            this.form = form;
            slots = form.slots();
            controlled = slots.stream().anyMatch(slot -> slot.is(Slot.Kind.CONTROL));
            values = new CachedMatrix<>(
                    form,
                    List.of(),
                    bilinear -> new MatrixAssembler(nodes.domains(), bilinear, nodes.all(), nodes.all(), List.of()),
                    (at, plan, needed) -> plan.assemble(at.values(nodes, needed)));
            transposed = form.isSymmetric()
                    ? values::at
                    : new Cached<Instant, DistributedMatrix>(
                            slots, at -> values.at(at).transposed())::get;
            sensitivity = new Lazy<>(() -> new MatrixSensitivity(nodes.domains(), form, nodes.all()));
        }
    }

    private final StateNodes nodes;
    private final Matrix matrix;
    private final Slot.Kind kind;
    private final int rate;
    private final double[] product;

    private MatrixTerm(StateNodes nodes, Matrix matrix, Slot.Kind kind, int rate) {
        this.nodes = nodes;
        this.matrix = matrix;
        this.kind = kind;
        this.rate = rate;
        product = new double[nodes.size()];
    }

    /** The kind tells whether y is the rate itself or its change. */
    static Term of(StateNodes nodes, Bilinear form, Slot.Kind kind, int rate) {
        return form.entries().findAny().isEmpty()
                ? Sum.ZERO
                : new MatrixTerm(nodes, new Matrix(nodes, form), kind, rate);
    }

    @Override
    public void addTo(Instant at, double[] residual) {
        if (rate < at.vectors(kind).length) {
            matrix.values.at(at).apply(at.vectors(kind)[rate], product);
            Vectors.add(residual, 1, product);
        }
    }

    @Override
    public Pullback pullback(double @Nullable [][] gradient) {
        Correlation correlation = gradient == null || !matrix.controlled
                ? null
                : new Correlation(matrix.sensitivity.get().pattern());
        return new Pullback() {
            private @Nullable Instant last;

            @Override
            public void add(Instant at, double[] multiplier, double[][] pulls) {
                if (kind == Slot.Kind.STATE && rate < pulls.length) {
                    matrix.transposed.apply(at).apply(multiplier, product);
                    Vectors.add(pulls[rate], 1, product);
                }
                if (correlation != null) {
                    correlation.add(multiplier, at.vectors(kind)[rate]);
                }
                last = at;
            }

            @Override
            public void finish() {
                if (gradient != null && correlation != null && last != null) {
                    matrix.sensitivity
                            .get()
                            .contract(
                                    correlation.sum(),
                                    last.values(nodes, matrix.slots),
                                    nodes.space().values(gradient, 0));
                }
            }
        };
    }

    @Override
    public Term alongStates() {
        return new MatrixTerm(nodes, matrix, Slot.Kind.STATE_STEP, rate);
    }

    @Override
    public Term alongControls() {
        return of(nodes, matrix.form.map(value -> value.variation(slot -> slot.is(Slot.Kind.CONTROL))), kind, rate);
    }
}
