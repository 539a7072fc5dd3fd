package org.costate.shape;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.costate.constraint.Unknowns;
import org.costate.form.Field;
import org.costate.space.Numbering;
import org.costate.space.Projection;
import org.costate.space.Space;

/** The displacements of the nodes that may move, as a vector of their own, and their places among all controls. */
final class FreeNodes {
    private final Unknowns unknowns;
    private final int length;
    private final int field;
    private final Numbering numbering;
    private final int[] places;

    /** Collective. The length is that of a vector of all controls. */
    FreeNodes(Unknowns unknowns, int length, Field displacement, BitSet free) {
        this.unknowns = unknowns;
        this.length = length;
        Space space = unknowns.space();
        field = space.index(displacement);
        BitSet[] nodes = space.fields().stream()
                .map(other -> other.equals(displacement) ? free : new BitSet())
                .toArray(BitSet[]::new);
        numbering = Numbering.of(space, nodes, true);
        places = new int[numbering.layout().ownedEntries()];
        Numbering controls = unknowns.controls();
        free.stream().filter(node -> numbering.isPrimary(field, node)).forEach(node -> {
            for (int c = 0; c < displacement.width(); c++) {
                places[numbering.layout().offset(numbering.point(field, node)) + c] =
                        controls.layout().offset(controls.point(field, node)) + c;
            }
        });
    }

    Numbering numbering() {
        return numbering;
    }

    /** The point of a node, or -1. */
    int point(int node) {
        return numbering.point(field, node);
    }

    double[] from(double[] control) {
        return Arrays.stream(places).mapToDouble(place -> control[place]).toArray();
    }

    /** With zeros for all other controls. */
    double[] toControls(double[] own) {
        double[] control = new double[length];
        for (int i = 0; i < places.length; i++) {
            control[places[i]] = own[i];
        }
        return control;
    }

    /** Collective: the owned sums over the ranks of the displacement's nodal array. */
    double[] sum(double[] nodal) {
        double[][] arrays = new double[unknowns.space().fields().size()][];
        arrays[field] = nodal;
        return numbering.sum(arrays);
    }

    /** From projectors by node. */
    Projection projection(Map<Integer, double[]> projectors) {
        List<Map<Integer, double[]>> byField = new ArrayList<>(Collections.nCopies(field, Map.of()));
        byField.add(projectors);
        return numbering.projected(byField).projection();
    }
}
