package org.costate.time.term;

import java.util.Arrays;
import java.util.BitSet;
import org.costate.assembly.Domains;
import org.costate.comm.Communicator;
import org.costate.constraint.Unknowns;
import org.costate.form.Field;
import org.costate.form.Slot;
import org.costate.space.Numbering;
import org.costate.space.Projection;
import org.costate.space.Space;

/**
 * Numbers every node of every state, the Dirichlet nodes too, whose rates enter the equations like any other. A
 * <em>full</em> vector holds the entries of these that a rank owns.
 */
public final class StateNodes {
    private final Domains domains;
    private final Unknowns unknowns;
    private final Numbering all;

    /** The place in a full vector of each free state. */
    private final int[] free;

    private final Projection projection;

    /** Collective. */
    public StateNodes(Domains domains, Unknowns unknowns) {
        this.domains = domains;
        this.unknowns = unknowns;
        Space space = unknowns.space();
        all = Numbering.of(
                space,
                space.fields().stream()
                        .map(field -> field.kind() == Slot.Kind.STATE ? space.nodes(field) : new BitSet())
                        .toArray(BitSet[]::new),
                true);
        projection = unknowns.states().projection();
        double[] places = new double[all.layout().localEntries()];
        Arrays.setAll(places, entry -> entry);
        double[][] nodal = space.zeros();
        all.addToNodes(places, nodal);
        free = Arrays.stream(unknowns.states().unprojected().pick(nodal))
                .mapToInt(place -> (int) place)
                .toArray();
    }

    public Domains domains() {
        return domains;
    }

    public Unknowns unknowns() {
        return unknowns;
    }

    public Space space() {
        return unknowns.space();
    }

    public Communicator comm() {
        return space().comm();
    }

    public Numbering all() {
        return all;
    }

    /** The length of a full vector. */
    public int size() {
        return all.layout().ownedEntries();
    }

    /** Where a node's entries start in a full vector, or -1 unless it is the primary node of an owned point. */
    public int offset(Field state, int node) {
        return all.isPrimary(state.index(), node) ? all.layout().offset(all.point(state.index(), node)) : -1;
    }

    public int freeCount() {
        return free.length;
    }

    /** The free states of a full vector. */
    public double[] free(double[] full) {
        return projection.apply(atFreeEntries(full));
    }

    /** Likewise for what is no vector in space, such as a diagonal: the prescribed directions of a free node stay. */
    public double[] atFreeEntries(double[] full) {
        double[] picked = new double[free.length];
        for (int i = 0; i < free.length; i++) {
            picked[i] = full[free[i]];
        }
        return picked;
    }

    /** full += factor · states. */
    public void addFree(double[] full, double factor, double[] states) {
        double[] kept = projection.isIdentity() ? states : projection.apply(states.clone());
        for (int i = 0; i < free.length; i++) {
            full[free[i]] += factor * kept[i];
        }
    }

    /** A full vector that is zero at the Dirichlet nodes. */
    public double[] full(double[] states) {
        double[] full = new double[size()];
        addFree(full, 1, states);
        return full;
    }

    /** target += factor · full / diagonal, at the free entries of three full vectors. */
    public void addFreeQuotient(double[] target, double factor, double[] full, double[] diagonal) {
        if (!projection.isIdentity()) {
            double[] quotient = new double[free.length];
            Arrays.setAll(quotient, i -> full[free[i]] / diagonal[free[i]]);
            addFree(target, factor, quotient);
            return;
        }
        for (int entry : free) {
            target[entry] += factor * full[entry] / diagonal[entry];
        }
    }
}
