package org.costate.time.control;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.costate.constraint.NodalIterates;
import org.costate.constraint.Tabulation;
import org.costate.constraint.Unknowns;
import org.costate.form.Field;
import org.costate.problem.Iterate;
import org.costate.space.DisplayField;
import org.costate.space.KnotColumn;
import org.costate.space.NodalColumn;
import org.costate.space.NodalTable;
import org.costate.space.NodeLookup;
import org.costate.space.Numbering;
import org.costate.space.Space;

/** The iterates of a case with controls in time, which add a {@link KnotColumn} each to the table of the rest. */
public final class KnotTabulation implements NodalIterates {
    private final Tabulation rest;
    private final ControlKnots knots;
    private final InstantMap map;
    private final Unknowns unknowns;
    private final Space space;

    public KnotTabulation(Tabulation rest, ControlKnots knots, InstantMap map) {
        this.map = map;
        this.rest = rest;
        this.knots = knots;
        unknowns = knots.unknowns();
        space = unknowns.space();
    }

    @Override
    public Unknowns unknowns() {
        return unknowns;
    }

    public ControlKnots knots() {
        return knots;
    }

    @Override
    public NodalTable table(Iterate iterate) {
        NodalTable table = rest.table(map(iterate, knots::spatial));
        List<KnotColumn> columns = new ArrayList<>();
        ControlHistory controls = map.history(iterate.control());
        knots.inTime().forEach(field -> columns.add(column(field, "", table, controls)));
        new TreeMap<>(iterate.extras()).forEach((name, vector) -> {
            ControlHistory extra = map.change(vector);
            knots.inTime().forEach(field -> columns.add(column(field, name, table, extra)));
        });
        return table.with(columns);
    }

    @Override
    public Iterate restore(NodalTable rows) {
        Iterate others = rest.restore(rows);
        Map<String, double[]> vectors = new TreeMap<>(others.extras());
        vectors.put("", others.control());
        vectors.replaceAll((name, vector) -> Arrays.copyOf(vector, knots.size()));
        for (KnotColumn column : rows.inTime()) {
            Field field = knots.inTime().stream()
                    .filter(own -> own.name().equals(column.field()))
                    .findFirst()
                    .orElseThrow();
            read(field, column, vectors.computeIfAbsent(column.extra(), name -> new double[knots.size()]));
        }
        double[] control = Objects.requireNonNull(vectors.remove(""));
        return map(others.withExtras(Map.of()), vector -> control).withExtras(vectors);
    }

    /** Controls in time have their last values. */
    @Override
    public List<DisplayField> fields(Iterate iterate) {
        return rest.fields(map(iterate, knots::spatial));
    }

    @Override
    public Iterate transfer(NodalIterates coarser, Iterate iterate) {
        KnotTabulation from = (KnotTabulation) coarser;
        Iterate others = rest.transfer(coarser, map(iterate.withExtras(Map.of()), from.knots::spatial));
        KnotTransfer transfer = new KnotTransfer(from.knots, knots);
        double[] control = transfer.controls(iterate.control());
        return map(others, vector -> control).withExtras(transfer.isIdentity() ? iterate.extras() : Map.of());
    }

    /** With a change to its controls and to each of its extra vectors. */
    private static Iterate map(Iterate iterate, UnaryOperator<double[]> change) {
        Map<String, double[]> extras = new TreeMap<>(iterate.extras());
        extras.replaceAll((name, vector) -> change.apply(vector));
        return iterate.withControl(change.apply(iterate.control())).withExtras(extras);
    }

    private KnotColumn column(Field field, String extra, NodalTable table, ControlHistory history) {
        TimeBasis basis = knots.basis(field);
        int[] rows = field.isReal() ? new int[0] : rest.rowsOf(field);
        int[] nodes = space.nodes(field).stream()
                .filter(node -> field.isReal() ? space.comm().rank() == 0 : rows[node] >= 0)
                .toArray();
        int dimension = field.isReal() ? 0 : space.part().dimension();
        KnotColumn column = new KnotColumn(
                field.name(),
                extra,
                field.isReal(),
                field.width(),
                IntStream.range(0, basis.knots()).mapToDouble(basis::time).toArray(),
                Arrays.stream(nodes).mapToLong(node -> id(field, node)).toArray(),
                IntStream.range(0, nodes.length * dimension)
                        .mapToDouble(
                                at -> table.coordinates()[rows[nodes[at / dimension]] * dimension + at % dimension])
                        .toArray(),
                new double[nodes.length * basis.knots() * field.width()]);
        for (int knot = 0; knot < basis.knots(); knot++) {
            double[] nodal = history.atKnot(field, knot);
            for (int row = 0; row < nodes.length; row++) {
                System.arraycopy(
                        nodal, nodes[row] * field.width(), column.values(), column.place(row, knot, 0), field.width());
            }
        }
        return column;
    }

    /** Writes a column, whose rows may be on any rank, to a whole vector. */
    private void read(Field field, KnotColumn stored, double[] whole) {
        Numbering controls = unknowns.controls();
        int f = space.index(field);
        int[] nodes = space.nodes(field).stream()
                .filter(node -> controls.isPrimary(f, node))
                .toArray();
        NodalColumn flat = new NodalColumn(
                NodalColumn.Role.CONTROL, stored.field(), stored.extra(), stored.place(1, 0, 0), stored.values());
        double[] values = NodeLookup.fetch(
                        space.comm(),
                        new NodalTable(stored.ids(), new double[0], List.of(flat), Map.of()),
                        Arrays.stream(nodes).mapToLong(node -> id(field, node)).toArray())
                .get(0)
                .values();
        if (space.comm().any(Arrays.stream(values).anyMatch(Double::isNaN))) {
            throw new IllegalArgumentException("the stored iterate lacks values of the control " + field.name());
        }
        for (int row = 0; row < nodes.length; row++) {
            for (int knot = 0; knot < stored.times().length; knot++) {
                int point = knots.point(controls.point(f, nodes[row]), knot);
                System.arraycopy(
                        values,
                        stored.place(row, knot, 0),
                        whole,
                        knots.layout().offset(point),
                        field.width());
            }
        }
    }

    private long id(Field field, int node) {
        return field.isReal() ? node : space.dofs(field).id(node);
    }
}
