package org.costate.space;

import java.util.BitSet;
import java.util.List;
import org.costate.element.Lanes;
import org.costate.form.Scalar;
import org.costate.form.Slot;
import org.costate.input.InputException;
import org.costate.input.Place;
import org.costate.kernel.Kernel;

/** Interpolates expressions of the position, the time and the given fields at nodes. */
public final class NodalExpressions {
    private NodalExpressions() {}

    /** Writes the components to a nodal array at some nodes. The place is for refusing what has no value at a node. */
    public static void write(
            Space space, List<Scalar> components, BitSet nodes, double time, double[] target, Place place) {
        int width = components.size();
        int[] list = nodes.stream().toArray();
        if (components.stream().allMatch(Scalar::isConstant)) {
            for (int node : list) {
                for (int c = 0; c < width; c++) {
                    target[node * width + c] = components.get(c).constant();
                }
            }
            return;
        }
        Kernel kernel = Kernel.of(components);
        if (kernel.inputs().stream().anyMatch(slot -> slot.spaceOrder() > 0)) {
            throw new InputException(place, "a derivative of a given field has no single value at a node");
        }
        NodalValues known = space.values(new double[0][], time);
        double[][] in = Lanes.rows(kernel.inputs().size());
        double[][] out = Lanes.rows(width);
        for (int first = 0; first < list.length; first += Lanes.COUNT) {
            int lanes = Math.min(Lanes.COUNT, list.length - first);
            for (int i = 0; i < in.length; i++) {
                Slot slot = kernel.inputs().get(i);
                boolean position = slot.is(Slot.Kind.POSITION);
                double[] source = position ? space.part().cells().coordinates() : known.of(slot);
                int stride = position ? space.part().dimension() : slot.is(Slot.Kind.TIME) ? 0 : space.width(slot);
                for (int l = 0; l < lanes; l++) {
                    in[i][l] = source[list[first + l] * stride + slot.component()];
                }
            }
            kernel.evaluate(in, out, lanes);
            for (int c = 0; c < width; c++) {
                for (int l = 0; l < lanes; l++) {
                    target[list[first + l] * width + c] = out[c][l];
                }
            }
        }
    }
}
