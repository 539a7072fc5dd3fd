package org.costate.space;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.form.Field;
import org.costate.form.Scalar;
import org.costate.form.Slot;
import org.costate.linalg.sparse.DistributedMatrix;
import org.costate.linalg.sparse.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The local sparse map T from the control unknowns to the nodes that they drive: those of the control fields, and those
 * of states under a Dirichlet control. Forms are differentiated by the driven nodes, and T gives the chain rule. Where
 * every driven node is a plain copy of one unknown, it is simply given that unknown's point, and T is never stored.
 */
public final class ControlMap {
    /** Hears of one entry of T. */
    private interface Entries {
        void add(int row, int component, int column, int controlComponent, double value);
    }

    private final Space space;
    private final Numbering controls;
    private final Numbering constrainedDofs;
    private final @Nullable DistributedMatrix matrix;
    private final @Nullable DistributedMatrix transposed;

    /** Collective. The time is that of the coefficients in Dirichlet values. */
    public ControlMap(Space space, DirichletNodes dirichlet, Numbering controls, double time) {
        this.space = space;
        this.controls = controls;
        if (dirichlet.links().stream().allMatch(this::isCopy)
                && space.fields().stream().allMatch(f -> space.coarsening(f) == 0)) {
            constrainedDofs = copies(dirichlet);
            matrix = null;
            transposed = null;
        } else {
            BitSet[] nodes = space.fields().stream()
                    .map(field -> field.kind() == Slot.Kind.CONTROL
                            ? space.nodes(field)
                            : dirichlet.controlled(field.index()))
                    .toArray(BitSet[]::new);
            constrainedDofs = Numbering.of(space, nodes, false);
            matrix = build(dirichlet, time);
            transposed = matrix.transposed();
        }
    }

    public Numbering constrainedDofs() {
        return constrainedDofs;
    }

    /** Collective: adds what the controls give to the nodal arrays. */
    public void addToNodes(double[] control, double[][] nodal) {
        double[] local = controls.layout().local(control);
        if (matrix != null) {
            double[] mapped = new double[constrainedDofs.layout().localEntries()];
            matrix.addLocalProduct(local, mapped);
            local = mapped;
        }
        constrainedDofs.addToNodes(local, nodal);
    }

    /** Collective: the derivative by the controls, from each rank's derivative by nodal values. */
    public double[] sum(double[][] nodal) {
        double[] local = constrainedDofs.fromNodes(nodal);
        if (matrix != null) {
            double[] mapped = new double[controls.layout().localEntries()];
            matrix.addLocalTransposeProduct(local, mapped);
            local = mapped;
        }
        return controls.layout().summed(local);
    }

    /** A T, for a matrix whose columns are the driven nodes. */
    public DistributedMatrix onColumns(DistributedMatrix a) {
        return matrix == null ? a : a.product(matrix);
    }

    /** Tᵀ A T, for a matrix whose rows and columns are the driven nodes. */
    public DistributedMatrix onBothSides(DistributedMatrix a) {
        return transposed == null ? a : transposed.product(onColumns(a));
    }

    private boolean isCopy(DirichletNodes.Link link) {
        Field state = space.fields().get(link.table().source().state());
        return link.control().degree() == state.degree()
                && link.control().components() == state.components()
                && link.table().source().value().stream()
                        .allMatch(component -> component.couplings().size() == 1
                                && link.control()
                                        .owns(component.couplings().get(0).slot()))
                && link.component() == link.controlComponent()
                && link.coefficient().equals(Scalar.ONE);
    }

    private Numbering copies(DirichletNodes dirichlet) {
        int[][] points = new int[space.fields().size()][0];
        for (Field field : space.fields()) {
            int f = space.index(field);
            if (field.kind() == Slot.Kind.CONTROL || !dirichlet.controlled(f).isEmpty()) {
                points[f] = Numbering.absent(space, field);
                Arrays.setAll(points[f], node -> controls.point(f, node));
            }
        }
        for (DirichletNodes.Link link : dirichlet.links()) {
            int[] state = points[link.table().source().state()];
            link.table().governed().stream()
                    .forEach(node -> state[node] = controls.point(space.index(link.control()), node));
        }
        return new Numbering(space, controls.layout(), points);
    }

    private DistributedMatrix build(DirichletNodes dirichlet, double time) {
        List<double[]> coefficients = new ArrayList<>();
        dirichlet.links().forEach(link -> coefficients.add(dirichlet.coefficients(link, time)));
        IntStream.Builder rows = IntStream.builder();
        IntStream.Builder columns = IntStream.builder();
        list(dirichlet, coefficients, (row, component, column, controlComponent, value) -> {
            rows.add(row);
            columns.add(column);
        });
        Pattern pattern = Pattern.builder(constrainedDofs.layout(), controls.layout())
                .add(rows.build().toArray(), 1, columns.build().toArray(), 1)
                .build();
        DistributedMatrix built = new DistributedMatrix(pattern);
        list(
                dirichlet,
                coefficients,
                (row, component, column, controlComponent, value) -> built.values()[
                        pattern.position(row, column)
                                + component * controls.layout().size(column)
                                + controlComponent] += value);
        return built;
    }

    private void list(DirichletNodes dirichlet, List<double[]> coefficients, Entries entries) {
        for (Field field : space.fields()
                .subList(space.model().states().size(), space.fields().size())) {
            space.nodes(field).stream().forEach(node -> {
                for (int c = 0; c < field.components(); c++) {
                    listRow(constrainedDofs.point(space.index(field), node), c, field, c, node, 1, entries);
                }
            });
        }
        for (int i = 0; i < coefficients.size(); i++) {
            DirichletNodes.Link link = dirichlet.links().get(i);
            for (int node : link.table().governed().stream().toArray()) {
                int row = constrainedDofs.point(link.table().source().state(), node);
                listRow(
                        row,
                        link.component(),
                        link.control(),
                        link.controlComponent(),
                        node,
                        coefficients.get(i)[node],
                        entries);
            }
        }
    }

    /** The entries that give a factor times a control's value at a node. */
    private void listRow(
            int row, int component, Field control, int controlComponent, int node, double factor, Entries entries) {
        int f = space.index(control);
        if (control.degree() == 0) {
            entries.add(row, component, controls.point(f, 0), 0, factor);
            return;
        }
        LagrangeInterpolation interpolation = space.interpolation(control.degree(), space.coarsening(control));
        for (int term = interpolation.start(node); term < interpolation.start(node + 1); term++) {
            int column = controls.point(f, interpolation.masterDof(term));
            if (column >= 0) {
                entries.add(row, component, column, controlComponent, factor * interpolation.weight(term));
            }
        }
    }
}
