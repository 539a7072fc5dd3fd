package org.costate.pointwise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.costate.constraint.NodalIterates;
import org.costate.constraint.Unknowns;
import org.costate.linalg.Vectors;
import org.costate.mesh.LongIndex;
import org.costate.problem.Iterate;
import org.costate.problem.PointValues;
import org.costate.space.Display;
import org.costate.space.DisplayField;
import org.costate.space.DofMap;
import org.costate.space.NodalColumn;
import org.costate.space.NodalTable;
import org.costate.space.NodeLookup;
import org.costate.space.Space;

/**
 * Iterates at the nodes, with a column for the multiplier of each pointwise constraint. It holds -μ, which is the derivative
 * of the optimum by the limit at that point. In time, most of it is zero, and is left out.
 */
record PointwiseIterates(NodalIterates plain, List<ConstraintPoints> constraints, TimeLevels levels)
        implements NodalIterates {

    @Override
    public Unknowns unknowns() {
        return plain.unknowns();
    }

    @Override
    public NodalTable table(Iterate iterate) {
        NodalTable table = plain.table(iterate);
        LongIndex rows = new LongIndex(table.ids().length);
        Arrays.stream(table.ids()).forEach(rows::add);
        DoubleStream.Builder coordinates = DoubleStream.builder();
        Arrays.stream(table.coordinates()).forEach(coordinates);
        for (ConstraintPoints points : constraints) {
            DofMap dofs = space().dofs(points.field());
            for (int node : points.nodes()) {
                int known = rows.size();
                if (rows.add(dofs.id(node)) == known) {
                    Arrays.stream(dofs.position(node)).forEach(coordinates);
                }
            }
        }
        List<NodalColumn> columns = new ArrayList<>();
        table.columns().forEach(column -> columns.add(column.padded(rows.size())));
        for (int k = 0; k < constraints.size(); k++) {
            columns.add(column(constraints.get(k), iterate.pointwiseMultiplier(k), rows));
        }
        return new NodalTable(rows.keys(), coordinates.build().toArray(), columns, table.numbers(), table.inTime());
    }

    @Override
    public Iterate restore(NodalTable rows) {
        NodalTable others = rows.only(column -> column.role() != NodalColumn.Role.CONSTRAINT);
        return plain.restore(others)
                .withPointwise(constraints.stream()
                        .map(points -> restore(points, rows))
                        .toList());
    }

    /** In time, a multiplier is shown by its integral over time. */
    @Override
    public List<DisplayField> fields(Iterate iterate) {
        List<DisplayField> fields = new ArrayList<>(plain.fields(iterate));
        for (int k = 0; k < constraints.size(); k++) {
            PointValues multiplier = iterate.pointwiseMultiplier(k);
            double[] nodal = constraints
                    .get(k)
                    .nodal(point -> 0
                            - IntStream.range(0, multiplier.levels().size())
                                    .mapToDouble(level -> levels.weight(level) * multiplier.at(level, point))
                                    .sum());
            fields.add(Display.of(
                    space(), NodalColumn.Role.CONSTRAINT, constraints.get(k).field(), nodal));
        }
        return fields;
    }

    /** A multiplier may be concentrated on lines and points, so it comes along only on the same mesh. */
    @Override
    public Iterate transfer(NodalIterates coarser, Iterate iterate) {
        PointwiseIterates from = (PointwiseIterates) coarser;
        boolean same = from.space().part().level() == space().part().level()
                && IntStream.range(0, constraints.size())
                        .allMatch(k -> constraints
                                .get(k)
                                .field()
                                .equals(from.constraints.get(k).field()));
        return plain.transfer(from.plain, iterate).withPointwise(same ? iterate.pointwiseMultipliers() : List.of());
    }

    private NodalColumn column(ConstraintPoints points, PointValues multiplier, LongIndex rows) {
        int width = levels.steps() + 1;
        double[] values = Vectors.constant(Math.multiplyExact(rows.size(), width), Double.NaN);
        long[] ids = ids(points);
        for (int point = 0; point < ids.length; point++) {
            int row = rows.find(ids[point]);
            for (int level = 0; level < width; level++) {
                if (width == 1 || multiplier.at(level, point) != 0) {
                    values[row * width + level] = 0 - multiplier.at(level, point);
                }
            }
        }
        return new NodalColumn(NodalColumn.Role.CONSTRAINT, points.field().name(), "", width, values);
    }

    /** What is not stored is zero, as after a warm start from a case without the constraint. */
    private PointValues restore(ConstraintPoints points, NodalTable rows) {
        NodalTable own = rows.only(column -> column.role() == NodalColumn.Role.CONSTRAINT
                && column.field().equals(points.field().name()));
        List<double[]> restored = new ArrayList<>();
        for (NodalColumn column : NodeLookup.fetch(space().comm(), own, ids(points))) {
            for (int level = 0; level < column.width(); level++) {
                int at = level;
                double[] values = IntStream.range(0, points.nodes().length)
                        .mapToDouble(point -> column.values()[point * column.width() + at])
                        .map(stored -> Double.isNaN(stored) ? 0 : 0 - stored)
                        .toArray();
                restored.add(Vectors.isZero(values) ? new double[0] : values);
            }
        }
        return new PointValues(restored);
    }

    private long[] ids(ConstraintPoints points) {
        return Arrays.stream(points.nodes())
                .mapToLong(space().dofs(points.field())::id)
                .toArray();
    }

    private Space space() {
        return plain.unknowns().space();
    }
}
