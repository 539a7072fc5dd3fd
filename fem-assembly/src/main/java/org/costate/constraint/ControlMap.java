package org.costate.constraint;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.costate.form.Field;
import org.costate.form.Op;
import org.costate.form.Scalar;
import org.costate.form.Slot;
import org.costate.linalg.sparse.Blocks;
import org.costate.linalg.sparse.DistributedMatrix;
import org.costate.linalg.sparse.Layout;
import org.costate.linalg.sparse.Pattern;
import org.costate.model.Model;
import org.costate.space.Interpolation;
import org.costate.space.Numbering;
import org.costate.space.Space;
import org.jspecify.annotations.Nullable;

/**
 * The local sparse map T from the control unknowns to the nodes that they drive: those of the control fields, and those
 * of states under the given Dirichlet controls. Forms are differentiated by the driven nodes, and T gives the chain rule.
 * Where every driven node is a plain copy of one unknown, it is simply given that unknown's point, and T is never stored.
 */
public final class ControlMap {
    /** Hears of one entry of a matrix, by its points and their components. */
    private interface Entries {
        void add(int row, int rowComponent, int column, int columnComponent, double value);
    }

    /** T with its transpose. */
    private record Stored(DistributedMatrix matrix, DistributedMatrix transposed) {}

    private final Space space;
    private final Numbering controls;
    private final List<Prescription> prescriptions;
    private final Numbering driven;
    private final @Nullable Stored stored;

    private ControlMap(
            Space space,
            Numbering controls,
            List<Prescription> prescriptions,
            Numbering driven,
            @Nullable Stored stored) {
        this.space = space;
        this.controls = controls;
        this.prescriptions = prescriptions;
        this.driven = driven;
        this.stored = stored;
    }

    /** Collective. The prescriptions address nodal arrays, and are differentiated at the given controls and time 0. */
    static ControlMap of(Space space, Numbering controls, Map<Prescription, Model.Dirichlet> tables, double[][] nodal) {
        List<Prescription> prescriptions = List.copyOf(tables.keySet());
        boolean copies = space.fields().stream().allMatch(field -> space.coarsening(field) == 0)
                && tables.entrySet().stream().allMatch(table -> isCopy(space, table.getKey(), table.getValue()));
        if (!space.comm().any(!copies)) {
            Numbering driven = controls;
            for (Map.Entry<Prescription, Model.Dirichlet> table : tables.entrySet()) {
                driven = driven.withCopy(
                        table.getKey().state(),
                        DirichletNodes.nodesOf(table.getKey().nodes()),
                        space.model().field(table.getValue().value().get(0).slot()));
            }
            return new ControlMap(space, controls, prescriptions, driven, null);
        }
        BitSet[] nodes = space.fields().stream()
                .map(field -> field.kind() == Slot.Kind.CONTROL ? space.nodes(field) : new BitSet())
                .toArray(BitSet[]::new);
        prescriptions.forEach(p -> nodes[p.state().index()].or(DirichletNodes.nodesOf(p.nodes())));
        return new ControlMap(space, controls, prescriptions, Numbering.of(space, nodes, false), null).built(nodal);
    }

    /** The numbering by which forms are differentiated. */
    public Numbering driven() {
        return driven;
    }

    /** Whether T is the same for all controls. */
    public boolean isConstant() {
        return prescriptions.stream().allMatch(Prescription::isAffine);
    }

    /** T at some controls, which are nodal arrays. */
    public ControlMap at(double[][] nodal) {
        return isConstant() ? this : built(nodal);
    }

    /** Collective: adds T times a vector of controls to the nodal arrays. */
    public void addToNodes(double[] control, double[][] nodal) {
        double[] local = controls.layout().local(control);
        if (stored != null) {
            double[] mapped = new double[driven.layout().localEntries()];
            stored.matrix.addLocalProduct(local, mapped);
            local = mapped;
        }
        driven.addToNodes(local, nodal);
    }

    /** Collective: the derivative by the controls, from each rank's derivative by nodal values. */
    public double[] sum(double[][] nodal) {
        double[] local = driven.fromNodes(nodal);
        if (stored != null) {
            double[] mapped = new double[controls.layout().localEntries()];
            stored.matrix.addLocalTransposeProduct(local, mapped);
            local = mapped;
        }
        return controls.layout().summed(local);
    }

    /** A T, for a matrix whose columns are the driven nodes. */
    public DistributedMatrix onColumns(DistributedMatrix a) {
        return stored == null ? a : a.product(stored.matrix);
    }

    /** Tᵀ A T, for a matrix whose rows and columns are the driven nodes. */
    public DistributedMatrix onBothSides(DistributedMatrix a) {
        return stored == null ? a : stored.transposed.product(onColumns(a));
    }

    /**
     * The second derivative by the controls that nonlinear Dirichlet values add to a function of the states.
     *
     * @param reactions this rank's share of that function's derivative by the states' nodal values
     */
    public DistributedMatrix curvature(double[][] nodal, double[][] reactions) {
        return matrix(controls.layout(), entries -> {
            for (Prescription prescription : prescriptions) {
                double[] weights = reactions[prescription.state().index()];
                prescription.forEachCurvature(
                        nodal,
                        0,
                        weights,
                        (node, first, second, value) -> forEachUnknown(
                                first,
                                node,
                                (row, a, left) -> forEachUnknown(
                                        second,
                                        node,
                                        (column, b, right) -> entries.add(row, a, column, b, left * value * right))));
            }
        });
    }

    private static boolean isCopy(Space space, Prescription prescription, Model.Dirichlet table) {
        Field state = prescription.state();
        if (table.part() != Model.Dirichlet.Part.WHOLE || table.value().get(0).op() != Op.SLOT) {
            return false;
        }
        Field control = space.model().field(table.value().get(0).slot());
        int width = state.width();
        return space.dofs(control).equals(space.dofs(state))
                && !control.isReal()
                && control.width() == width
                && IntStream.range(0, width).allMatch(c -> table.value().get(c).equals(Scalar.of(control.slot(c))))
                && prescription.nodes().stream().allMatch(node -> Blocks.meanDiagonal(width, node.matrix(), 0) == 1);
    }

    private ControlMap built(double[][] nodal) {
        DistributedMatrix matrix = matrix(driven.layout(), entries -> list(nodal, entries));
        return new ControlMap(space, controls, prescriptions, driven, new Stored(matrix, matrix.transposed()));
    }

    private void list(double[][] nodal, Entries entries) {
        for (Model.Control control : space.model().controls()) {
            Field field = control.field();
            space.nodes(field).stream().forEach(node -> {
                int row = driven.point(space.index(field), node);
                for (int c = 0; c < field.width(); c++) {
                    forEachUnknown(
                            field,
                            node,
                            c,
                            1,
                            (column, component, weight) -> entries.add(row, component, column, component, weight));
                }
            });
        }
        for (Prescription prescription : prescriptions) {
            prescription.forEachSlope(nodal, 0, (node, offset, c, control, factor) -> {
                int row = driven.point(prescription.state().index(), node);
                forEachUnknown(
                        control,
                        node,
                        (column, component, weight) -> entries.add(row, c, column, component, factor * weight));
            });
        }
    }

    /** The points that give a control's value at a node of a state. */
    private void forEachUnknown(Prescription.Dependence control, int node, Prescription.Dependence.Terms terms) {
        control.forEach(node, (own, c, weight) -> forEachUnknown(control.control(), own, c, weight, terms));
    }

    /** The points that give a factor times a control's value at one of its own nodes. */
    private void forEachUnknown(
            Field control, int node, int component, double factor, Prescription.Dependence.Terms terms) {
        int f = space.index(control);
        if (control.isReal()) {
            terms.accept(controls.point(f, node), 0, factor);
            return;
        }
        Interpolation carriers = space.fromCarriers(control);
        for (int term = carriers.start(node); term < carriers.start(node + 1); term++) {
            int point = controls.point(f, carriers.source(term));
            if (point >= 0) {
                terms.accept(point, component, factor * carriers.weight(term));
            }
        }
    }

    /** With the controls for its columns. The entries are listed twice: for the pattern, and for the values. */
    private DistributedMatrix matrix(Layout rows, Consumer<Entries> source) {
        IntStream.Builder rowPoints = IntStream.builder();
        IntStream.Builder columnPoints = IntStream.builder();
        source.accept((row, a, column, b, value) -> {
            rowPoints.add(row);
            columnPoints.add(column);
        });
        Pattern pattern = Pattern.builder(rows, controls.layout())
                .add(rowPoints.build().toArray(), 1, columnPoints.build().toArray(), 1)
                .build();
        DistributedMatrix matrix = new DistributedMatrix(pattern);
        source.accept((row, a, column, b, value) -> matrix.values()[
                pattern.position(row, column) + a * controls.layout().size(column) + b] += value);
        return matrix;
    }
}
