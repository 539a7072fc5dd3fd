package org.costate.space;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.costate.element.Lanes;
import org.costate.form.ExpressionGraph;
import org.costate.form.Field;
import org.costate.form.Scalar;
import org.costate.form.Slot;
import org.costate.input.InputException;
import org.costate.input.Place;
import org.costate.kernel.Kernel;

/** Some expressions of the position, the time, the given fields and the controls, at some nodes of a field. */
public final class NodalExpressions {
    /** Gives an input of the kernel at one of the nodes, by its place in their list. */
    private interface Input {
        double at(int index, double[] array);
    }

    private final Space space;
    private final int count;
    private final Kernel kernel;
    private final List<Input> inputs = new ArrayList<>();

    /**
     * Collective.
     *
     * @param positions one coordinate for each axis of each node
     * @param place for refusing what has no value at a node
     */
    public NodalExpressions(
            Space space, Field target, int[] nodes, double[] positions, List<Scalar> scalars, Place place) {
        this.space = space;
        count = nodes.length;
        kernel = Kernel.of(scalars);
        int dimension = space.part().dimension();
        for (Slot slot : kernel.inputs()) {
            Field source = space.model().field(slot);
            if (slot.is(Slot.Kind.POSITION)) {
                inputs.add((i, array) -> positions[i * dimension + slot.component()]);
            } else if (source.isReal()) {
                inputs.add((i, array) -> array[slot.component()]);
            } else if (slot.is(Slot.Kind.INSIDE) && target.element().isContinuous()) {
                BitSet inside = space.nodesInside(slot.index(), target);
                inputs.add((i, array) -> inside.get(nodes[i]) ? 1 : 0);
            } else {
                Interpolation between = between(space, source, target, place);
                inputs.add((i, array) -> between.value(nodes[i], array, source.width(), slot.component()));
            }
        }
    }

    /** From the nodal array of one field to the nodes of another. */
    public static Interpolation between(Space space, Field source, Field target, Place place) {
        if (space.dofs(source).isOnFacets() && !space.dofs(target).isOnFacets()) {
            throw new InputException(
                    place,
                    "\"" + source.name() + "\" has its values on facets, and so none at the nodes of \"" + target.name()
                            + "\". Impose it in the weak form");
        }
        return space.interpolation(space.storedAt(source), space.dofs(target), 0);
    }

    /** Collective: writes what is known without controls or time, one scalar for each component, to a nodal array. */
    public static void write(Space space, Field field, List<Scalar> components, BitSet nodes, double[] target) {
        write(space, field, components, nodes, 0, target);
    }

    /** Collective: likewise at some time. */
    public static void write(
            Space space, Field field, List<Scalar> components, BitSet nodes, double time, double[] target) {
        int width = field.width();
        int[] list = nodes.stream().toArray();
        if (field.isReal() || components.stream().allMatch(Scalar::isConstant)) {
            double[] numbers = new ExpressionGraph(components).values(space.values(new double[0][], time)::number);
            for (int node : list) {
                for (int c = 0; c < width; c++) {
                    target[node * width + c] = numbers[field.isReal() ? node : c];
                }
            }
            return;
        }
        Place place = space.model().declaration(field).place();
        double[] values = new NodalExpressions(
                        space, field, list, positions(space.dofs(field), list), components, place)
                .evaluate(new double[0][], time);
        for (int i = 0; i < list.length; i++) {
            System.arraycopy(values, i * width, target, list[i] * width, width);
        }
    }

    public static double[] positions(DofMap dofs, int[] nodes) {
        int dimension = dofs.part().dimension();
        double[] positions = new double[nodes.length * dimension];
        Arrays.setAll(positions, at -> dofs.coordinate(nodes[at / dimension], at % dimension));
        return positions;
    }

    /** Whether the values are the same for all controls and times. */
    public boolean isConstant() {
        return kernel.inputs().stream().noneMatch(slot -> slot.is(Slot.Kind.CONTROL) || slot.is(Slot.Kind.TIME));
    }

    /** The expressions, node by node. The controls are nodal arrays. */
    public double[] evaluate(double[][] controls, double time) {
        NodalValues known = space.values(controls, time);
        int width = kernel.outputs().size();
        double[] values = new double[count * width];
        int length = Math.min(count, Lanes.COUNT);
        double[][] in = new double[inputs.size()][length];
        double[][] out = new double[width][length];
        for (int first = 0; first < count; first += length) {
            int lanes = Math.min(length, count - first);
            for (int i = 0; i < in.length; i++) {
                Slot slot = kernel.inputs().get(i);
                double[] array = slot.is(Slot.Kind.POSITION) ? values : known.of(slot);
                for (int l = 0; l < lanes; l++) {
                    in[i][l] = inputs.get(i).at(first + l, array);
                }
            }
            kernel.evaluate(in, out, lanes);
            for (int c = 0; c < width; c++) {
                for (int l = 0; l < lanes; l++) {
                    values[(first + l) * width + c] = out[c][l];
                }
            }
        }
        return values;
    }
}
