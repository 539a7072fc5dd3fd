package org.costate.assembly;

import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import org.costate.element.Rule;
import org.costate.form.Field;
import org.costate.form.Form;
import org.costate.form.Indicator;
import org.costate.form.Integral;
import org.costate.form.Scalar;
import org.costate.form.SecondPartial;
import org.costate.form.Slot;
import org.costate.mesh.CellType;
import org.costate.space.NodalValues;
import org.costate.space.Space;

/** The owned cells and facets in which a form depends on some slots, for any values of the unknowns. */
public final class TermSupport {
    private interface Visitor {
        void accept(int cell, int side);
    }

    private TermSupport() {}

    /** The cells in which, or on a side of which, a form depends on one of the chosen slots. */
    public static BitSet cells(Domains domains, Form form, Predicate<Slot> chosen) {
        BitSet cells = new BitSet();
        for (Integral integral : form.integrals()) {
            visit(domains, integral, chosen, (cell, side) -> cells.set(cell));
        }
        return cells;
    }

    /** The nodes of a field on whose values the form depends through the chosen slots, which are of that field. */
    static BitSet nodes(Domains domains, Form form, Field field, Predicate<Slot> chosen) {
        Space space = domains.space();
        BitSet nodes = new BitSet();
        for (Integral integral : form.integrals()) {
            if (integral.measure().boundary()) {
                visit(domains, integral, chosen, (cell, side) -> mark(space, field, cell, side, nodes));
            }
            // A derivative on a facet takes values from the whole cell.
            visit(
                    domains,
                    integral,
                    chosen.and(slot -> !integral.measure().boundary() || slot.spaceOrder() > 0),
                    (cell, side) -> {
                        if (space.support(field.slot(0)).covers(cell, side)) {
                            mark(space, field, cell, Rule.INTERIOR, nodes);
                        }
                    });
        }
        return nodes;
    }

    private static void mark(Space space, Field field, int cell, int side, BitSet nodes) {
        CellType type = space.part().type(cell);
        boolean whole = side == Rule.INTERIOR;
        for (int k = 0; k < (whole ? type : type.facetType(side)).nodeCount(field.degree()); k++) {
            nodes.set(space.part().node(cell, whole ? k : type.facetNode(side, k)));
        }
    }

    private static void visit(Domains domains, Integral integral, Predicate<Slot> chosen, Visitor visitor) {
        Scalar indicator = Indicator.of(integral.integrand().variation(chosen));
        if (indicator.isZero()) {
            return;
        }
        NodalValues known = domains.space().values(new double[0][], 0);
        for (IntegrationPatch patch : domains.patches(integral.measure())) {
            if (indicator.isConstant()) {
                for (int cell : patch.cells()) {
                    visitor.accept(cell, patch.side());
                }
                continue;
            }
            ElementTensors tensors = new ElementTensors(
                    domains,
                    patch,
                    List.of(new SecondPartial(ElementTensors.CONSTANT, ElementTensors.CONSTANT, indicator)));
            ElementTensors.Coupling only = tensors.couplings().get(0);
            for (int[] batch : tensors.batches()) {
                tensors.load(batch, known);
                only.integrate(0, 0, batch.length);
                double[] measures = only.blocks()[0].entry(0, batch.length);
                for (int l = 0; l < batch.length; l++) {
                    if (measures[l] != 0) {
                        visitor.accept(batch[l], patch.side());
                    }
                }
            }
        }
    }
}
