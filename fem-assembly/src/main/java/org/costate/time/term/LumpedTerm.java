package org.costate.time.term;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.costate.assembly.Cached;
import org.costate.form.Slot;
import org.jspecify.annotations.Nullable;

/** R = y ∘ L, entry by entry, where y is a rate or its change and the term L gives the row sums of its matrix. */
public final class LumpedTerm implements Term {
    private final StateNodes nodes;
    private final Term rowSums;
    private final Slot.Kind kind;
    private final int rate;
    private final List<Slot> slots;
    private final Cached<Instant, double[]> weights;

    private LumpedTerm(
            StateNodes nodes,
            Term rowSums,
            List<Slot> slots,
            Cached<Instant, double[]> weights,
            Slot.Kind kind,
            int rate) {
        this.nodes = nodes;
        this.rowSums = rowSums;
        this.slots = slots;
        this.weights = weights;
        this.kind = kind;
        this.rate = rate;
    }

    /** The slots are those that the row sums may depend on. */
    static LumpedTerm of(StateNodes nodes, Term rowSums, List<Slot> slots, Slot.Kind kind, int rate) {
        Cached<Instant, double[]> weights = new Cached<>(slots, at -> {
            double[] sums = new double[nodes.size()];
            rowSums.addTo(at, sums);
            return sums;
        });
        return new LumpedTerm(nodes, rowSums, slots, weights, kind, rate);
    }

    public int rate() {
        return rate;
    }

    public List<Slot> slots() {
        return slots;
    }

    /** Collective: the full vector L. */
    public double[] weights(Instant at) {
        return weights.get(at);
    }

    @Override
    public void addTo(Instant at, double[] residual) {
        addProduct(residual, weights(at), at.vectors(kind)[rate]);
    }

    @Override
    public Pullback pullback(double @Nullable [][] gradient) {
        Pullback inner = rowSums.pullback(gradient);
        boolean matters =
                slots.stream().anyMatch(gradient == null ? s -> s.is(Slot.Kind.STATE) : Slot::isStateOrControl);
        double[] product = new double[matters ? nodes.size() : 0];
        return new Pullback() {
            @Override
            public void add(Instant at, double[] multiplier, double[][] pulls) {
                if (kind == Slot.Kind.STATE) {
                    addProduct(pulls[rate], weights(at), multiplier);
                }
                if (matters) {
                    Arrays.fill(product, 0);
                    addProduct(product, multiplier, at.vectors(kind)[rate]);
                    inner.add(at, product, pulls);
                }
            }

            @Override
            public void finish() {
                inner.finish();
            }
        };
    }

    @Override
    public Term alongStates() {
        return Sum.of(List.of(
                new LumpedTerm(nodes, rowSums, slots, weights, Slot.Kind.STATE_STEP, rate),
                with(rowSums.alongStates(), Slot.Kind.STATE_STEP)));
    }

    @Override
    public Term alongControls() {
        return with(rowSums.alongControls(), Slot.Kind.CONTROL_STEP);
    }

    private Term with(Term derivative, Slot.Kind change) {
        List<Slot> more =
                Stream.concat(slots.stream(), Stream.of(Slot.of(change, 0, 0))).toList();
        return derivative.equals(Sum.ZERO) ? Sum.ZERO : of(nodes, derivative, more, kind, rate);
    }

    private static void addProduct(double[] sum, double[] a, double[] b) {
        for (int i = 0; i < sum.length; i++) {
            sum[i] += a[i] * b[i];
        }
    }
}
