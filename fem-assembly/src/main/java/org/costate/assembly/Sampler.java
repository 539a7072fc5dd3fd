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

/** Evaluates a kernel at the points of a rule in a batch of cells, from the values at the nodes. */
final class Sampler {

    private final Kernel kernel;
    private final PatchGeometry geometry;
    private final List<Component> components = new ArrayList<>();
    private final double[][][] in;
    private final double[][][] out;

    Sampler(Kernel kernel, PatchGeometry geometry) {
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
        return Slot.of(slot.kind(), slot.index(), slot.component())
                .withTimeOrder(slot.timeOrder())
                .on(slot.side());
    }

    /** Loads the geometry, and returns the kernel's outputs by point. They last until the next call. */
    double[][][] evaluate(IntegrationPatch.Batch batch, NodalValues values) {
        geometry.load(batch);
        for (Component component : components) {
            component.interpolate(batch, values);
        }
        for (int i = 0; i < kernel.inputs().size(); i++) {
            Slot slot = kernel.inputs().get(i);
            for (int q = 0; q < in.length; q++) {
                if (slot.is(Slot.Kind.POSITION)) {
                    in[q][i] = geometry.near().position(q, slot.component());
                } else if (slot.is(Slot.Kind.NORMAL)) {
                    in[q][i] = geometry.near().normal(q, slot.component());
                } else if (slot.is(Slot.Kind.CELL_SIZE)) {
                    in[q][i] = q == 0 ? geometry.cellSize() : in[0][i];
                }
            }
        }
        for (int q = 0; q < in.length; q++) {
            kernel.evaluate(in[q], out[q], batch.lanes());
        }
        return out;
    }

    /** One component of a field, with those of its derivatives that are inputs. */
    private final class Component {
        private final Slot slot;
        private final Connectivity connectivity;
        private final Geometry cells;
        private final Basis basis;
        private final int[] inputs;
        private final Derivative[] derivatives;
        private final double[][] nodes;
        private final double[][][] reference = new double[3][0][];

        Component(Slot slot, List<Integer> indices) {
            this.slot = slot;
            connectivity = new Connectivity(geometry.space(), slot, geometry.patch());
            cells = geometry.of(slot);
            basis = geometry.basis(slot);
            nodes = connectivity.rows();
            inputs = indices.stream().mapToInt(Integer::intValue).toArray();
            derivatives = indices.stream()
                    .map(i -> geometry.space().derivative(kernel.inputs().get(i)))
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

        void interpolate(IntegrationPatch.Batch batch, NodalValues values) {
            connectivity.gather(batch, values.of(slot), nodes);
            for (int order = 0; order < reference.length; order++) {
                Lanes.combine(basis.table(order), 0, nodes, reference[order], batch.lanes());
            }
            for (int i = 0; i < inputs.length; i++) {
                int order = derivatives[i].order();
                for (int q = 0; q < in.length && order > 0; q++) {
                    double[][] chain = cells.chain(q, derivatives[i]);
                    for (int r = 0; r < chain.length; r++) {
                        Lanes.product(
                                chain[r],
                                reference[order][q * chain.length + r],
                                in[q][inputs[i]],
                                batch.lanes(),
                                r > 0);
                    }
                }
            }
        }
    }
}
