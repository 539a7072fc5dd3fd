package org.costate.time.step;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.costate.form.Field;
import org.costate.form.Partial;
import org.costate.form.Scalar;
import org.costate.form.Slot;
import org.costate.input.Place;
import org.costate.model.Affine;
import org.costate.space.LagrangeInterpolation;
import org.costate.space.NodalExpressions;
import org.costate.space.Numbering;
import org.costate.space.Space;
import org.costate.time.term.StateNodes;

/** The values of a state at some owned nodes, as an affine function of the controls: Dirichlet data or a start. */
final class Imposed {
    /** One coupling: a component of the state has a coefficient times a component of a control. */
    private record Link(int component, Slot control) {}

    private final Space space;
    private final Field state;
    private final Place place;
    private final BitSet where = new BitSet();
    private final int[] nodes;
    private final int[] entries;
    private final List<Link> links = new ArrayList<>();

    /** The fixed part of each component, and then the coefficient of each link. */
    private final List<Scalar> expressions = new ArrayList<>();

    private final boolean varies;
    private final Map<Double, double[]> tables = new HashMap<>();

    Imposed(StateNodes numbered, Field state, BitSet candidates, List<Affine> value, Place place) {
        this.state = state;
        this.place = place;
        space = numbered.space();
        Numbering all = numbered.all();
        candidates.stream()
                .filter(node -> all.point(state.index(), node) < all.layout().ownedPoints())
                .forEach(where::set);
        nodes = where.stream().toArray();
        entries = where.stream()
                .map(node -> all.layout().offset(all.point(state.index(), node)))
                .toArray();
        value.forEach(component -> expressions.add(component.fixed()));
        for (int c = 0; c < value.size(); c++) {
            for (Partial coupling : value.get(c).couplings()) {
                links.add(new Link(c, coupling.slot()));
                expressions.add(coupling.value());
            }
        }
        varies = expressions.stream().anyMatch(scalar -> scalar.dependsOn(Slot.Kind.TIME));
    }

    int state() {
        return state.index();
    }

    /** Overwrites its entries of a full vector. Without the fixed part, that is the derivative along the controls. */
    void write(double time, double[][] controls, boolean withFixedPart, double[] full) {
        double[] table = table(time);
        for (int i = 0; i < nodes.length; i++) {
            for (int c = 0; c < state.components(); c++) {
                full[entries[i] + c] = withFixedPart ? table[i * expressions.size() + c] : 0;
            }
        }
        forEachTerm(table, (entry, field, at, factor) -> full[entry] += factor * controls[field][at]);
    }

    /** Adds the transposed derivative to the controls' nodal arrays. */
    void pull(double time, double[] full, double[][] gradient) {
        if (!links.isEmpty()) {
            forEachTerm(table(time), (entry, field, at, factor) -> gradient[field][at] += factor * full[entry]);
        }
    }

    /** Hears that an entry of a full vector has a factor times an entry of a field's nodal array. */
    private interface Terms {
        void accept(int entry, int field, int at, double factor);
    }

    private void forEachTerm(double[] table, Terms terms) {
        for (int l = 0; l < links.size(); l++) {
            Link link = links.get(l);
            Field control = space.model().field(link.control);
            int field = space.index(control);
            LagrangeInterpolation between = space.interpolation(Math.max(1, control.degree()), 0);
            for (int i = 0; i < nodes.length; i++) {
                double factor = table[i * expressions.size() + state.components() + l];
                if (control.degree() == 0) {
                    terms.accept(entries[i] + link.component, field, 0, factor);
                    continue;
                }
                for (int k = between.start(nodes[i]); k < between.start(nodes[i] + 1); k++) {
                    int at = between.masterDof(k) * control.components() + link.control.component();
                    terms.accept(entries[i] + link.component, field, at, factor * between.weight(k));
                }
            }
        }
    }

    /** The expressions node by node. Every sweep asks for the same times again. */
    private double[] table(double time) {
        return tables.computeIfAbsent(varies ? time : 0, key -> {
            int width = expressions.size();
            double[] nodal = new double[where.length() * width];
            NodalExpressions.write(space, expressions, where, time, nodal, place);
            double[] table = new double[nodes.length * width];
            Arrays.setAll(table, at -> nodal[nodes[at / width] * width + at % width]);
            return table;
        });
    }
}
