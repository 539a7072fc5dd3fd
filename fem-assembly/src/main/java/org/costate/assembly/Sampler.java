package org.costate.assembly;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.costate.element.Basis;
import org.costate.element.Derivative;
import org.costate.element.Geometry;
import org.costate.element.Lanes;
import org.costate.form.Slot;
import org.costate.kernel.Kernel;
import org.costate.space.NodalValues;
import org.costate.space.Space;

/** Evaluates a kernel at the points of a rule in a batch of cells, from the values at the nodes. */
final class Sampler {
    private final Space space;
    private final Kernel kernel;
    private final Geometry geometry;
    private final List<Component> components = new ArrayList<>();
    private final double[][][] in;
    private final double[][][] out;

    Sampler(Space space, Kernel kernel, Geometry geometry) {
        this.space = space;
        this.kernel = kernel;
        this.geometry = geometry;
        in = new double[geometry.rule().size()][kernel.inputs().size()][];
        out = new double[in.length][kernel.outputs().size()][Lanes.COUNT];
        Map<Slot, List<Integer>> inputs = new LinkedHashMap<>();
        for (int i = 0; i < kernel.inputs().size(); i++) {
            Slot slot = kernel.inputs().get(i);
            if (!slot.is(Slot.Kind.POSITION) && !slot.is(Slot.Kind.NORMAL) && !slot.is(Slot.Kind.CELL_SIZE)) {
                inputs.computeIfAbsent(valueOf(slot), key -> new ArrayList<>()).add(i);
            }
        }
        inputs.forEach((slot, indices) -> components.add(new Component(slot, indices)));
    }

    /** The slot without its derivatives in space. */
    static Slot valueOf(Slot slot) {
        return Slot.of(slot.kind(), slot.index(), slot.component()).withTimeOrder(slot.timeOrder());
    }

    /** Loads the geometry, and returns the kernel's outputs by point. They last until the next call. */
    double[][][] evaluate(int[] batch, NodalValues values) {
        geometry.load(batch);
        for (Component component : components) {
            component.interpolate(batch, values);
        }
        for (int i = 0; i < kernel.inputs().size(); i++) {
            Slot slot = kernel.inputs().get(i);
            for (int q = 0; q < in.length; q++) {
                if (slot.is(Slot.Kind.POSITION)) {
                    in[q][i] = geometry.position(q, slot.component());
                } else if (slot.is(Slot.Kind.NORMAL)) {
                    in[q][i] = geometry.normal(q, slot.component());
                } else if (slot.is(Slot.Kind.CELL_SIZE)) {
                    in[q][i] = q == 0 ? geometry.longestEdge() : in[0][i];
                }
            }
        }
        for (int q = 0; q < in.length; q++) {
            kernel.evaluate(in[q], out[q], batch.length);
        }
        return out;
    }

    /** One component of a field, with those of its derivatives that are inputs. */
    private final class Component {
        private final Slot slot;
        private final Connectivity connectivity;
        private final Basis basis;
        private final int[] inputs;
        private final Derivative[] derivatives;
        private final double[][] nodes;
        private final double[][][] reference = new double[3][0][];

        Component(Slot slot, List<Integer> indices) {
            this.slot = slot;
            connectivity = new Connectivity(space, slot, geometry.rule());
            basis = geometry.rule().basis(space.degree(slot));
            nodes = connectivity.rows();
            inputs = indices.stream().mapToInt(Integer::intValue).toArray();
            derivatives = indices.stream()
                    .map(i -> space.derivative(kernel.inputs().get(i)))
                    .toArray(Derivative[]::new);
            for (int i = 0; i < inputs.length; i++) {
                int order = derivatives[i].order();
                if (reference[order].length == 0) {
                    reference[order] = Lanes.rows(basis.table(order).length);
                }
                for (int q = 0; q < in.length; q++) {
                    in[q][inputs[i]] = order == 0 ? reference[0][q] : new double[Lanes.COUNT];
                }
            }
        }

        void interpolate(int[] batch, NodalValues values) {
            connectivity.gather(batch, values.of(slot), nodes);
            for (int order = 0; order < reference.length; order++) {
                Lanes.combine(basis.table(order), 0, nodes, reference[order], batch.length);
            }
            for (int i = 0; i < inputs.length; i++) {
                int order = derivatives[i].order();
                for (int q = 0; q < in.length && order > 0; q++) {
                    double[][] chain = geometry.chain(q, derivatives[i]);
                    for (int r = 0; r < chain.length; r++) {
                        Lanes.product(
                                chain[r],
                                reference[order][q * chain.length + r],
                                in[q][inputs[i]],
                                batch.length,
                                r > 0);
                    }
                }
            }
        }
    }
}
