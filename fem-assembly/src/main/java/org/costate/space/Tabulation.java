package org.costate.space;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.form.Field;
import org.costate.form.Slot;
import org.costate.part.Part;
import org.costate.problem.Iterate;
import org.costate.space.NodalColumn.Role;

/** Turns an iterate into a {@link NodalTable} and back, bit for bit. Both ways are collective. */
public final class Tabulation {
    private static final String SCALAR = "control:";
    private static final String EXTRA = "extra:";
    private static final String CONSTRAINT = "constraint:";

    private final Unknowns unknowns;
    private final Space space;
    private final int[] owned;

    public Tabulation(Unknowns unknowns) {
        this.unknowns = unknowns;
        space = unknowns.space();
        owned = IntStream.range(0, space.nodeCount())
                .filter(node -> space.part().nodeOwners()[node] == space.comm().rank())
                .toArray();
    }

    /** Those keys of a table's numbers that are of scalar controls, in order. */
    public static List<String> scalarKeys(Set<String> keys) {
        return keys.stream().filter(key -> key.startsWith(SCALAR)).sorted().toList();
    }

    public NodalTable table(Iterate iterate) {
        double[][] nodal = unknowns.nodal(iterate.state(), iterate.control());
        double[][] multipliers = unknowns.states().spread(iterate.multiplier());
        List<NodalColumn> columns = new ArrayList<>();
        Map<String, Double> numbers = new LinkedHashMap<>();
        for (Field field : space.fields()) {
            int f = space.index(field);
            BitSet nodes = space.nodes(field);
            if (field.degree() == 0) {
                numbers.put(SCALAR + field.name(), nodal[f][0]);
            } else if (field.kind() == Slot.Kind.CONTROL) {
                columns.add(column(Role.CONTROL, field, "", nodal[f], nodes::get));
            } else {
                columns.add(column(Role.STATE, field, "", nodal[f], nodes::get));
                columns.add(column(Role.MULTIPLIER, field, "", multipliers[f], nodes::get));
            }
        }
        new TreeMap<>(iterate.extras()).forEach((name, vector) -> {
            double[][] extra = unknowns.controls().spread(vector);
            for (Field field : space.fields().subList(space.model().states().size(), nodal.length)) {
                int f = space.index(field);
                if (field.degree() == 0) {
                    numbers.put(EXTRA + field.name() + ":" + name, extra[f][0]);
                } else {
                    columns.add(column(
                            Role.EXTRA,
                            field,
                            name,
                            extra[f],
                            node -> unknowns.controls().point(f, node) >= 0));
                }
            }
        });
        for (int k = 0; k < iterate.constraintMultipliers().length; k++) {
            numbers.put(CONSTRAINT + k, iterate.constraintMultipliers()[k]);
        }
        return table(columns, numbers);
    }

    /** The states alone, from their nodal arrays. */
    public NodalTable stateTable(double[][] nodal) {
        return table(
                states().map(field -> column(Role.STATE, field, "", nodal[field.index()], space.nodes(field)::get))
                        .toList(),
                Map.of());
    }

    /** The states alone, as {@link #fields} gives them. */
    public List<DisplayField> stateFields(double[][] nodal) {
        return states().map(field -> everywhere(Role.STATE, field, nodal[field.index()]))
                .toList();
    }

    /** Every rank's rows must have the same columns. Throws {@link IllegalArgumentException} if an unknown is missing. */
    public Iterate restore(NodalTable rows, int constraints) {
        List<NodalColumn> columns = NodeLookup.fetch(space.comm(), rows, ids());
        Map<String, double[]> extras = new TreeMap<>();
        columns.stream()
                .filter(column -> column.role() == Role.EXTRA)
                .forEach(column -> extras.put(column.extra(), new double[0]));
        rows.numbers().keySet().stream()
                .filter(key -> key.startsWith(EXTRA))
                .forEach(key -> extras.put(key.substring(key.indexOf(':', EXTRA.length()) + 1), new double[0]));
        extras.replaceAll((name, none) -> vector(unknowns.controls(), Role.EXTRA, name, columns, rows.numbers()));
        double[] constraintMultipliers = new double[constraints];
        Arrays.setAll(constraintMultipliers, k -> rows.numbers().getOrDefault(CONSTRAINT + k, 0.0));
        return new Iterate(
                vector(unknowns.states(), Role.STATE, "", columns, rows.numbers()),
                vector(unknowns.controls(), Role.CONTROL, "", columns, rows.numbers()),
                vector(unknowns.states(), Role.MULTIPLIER, "", columns, rows.numbers()),
                constraintMultipliers,
                extras);
    }

    /** The states, multipliers and control fields at all nodes of the owned cells, and NaN where they do not live. */
    public List<DisplayField> fields(Iterate iterate) {
        double[][] nodal = unknowns.nodal(iterate.state(), iterate.control());
        double[][] multipliers = unknowns.states().spread(iterate.multiplier());
        List<DisplayField> columns = new ArrayList<>();
        for (Field field : space.fields()) {
            if (field.kind() == Slot.Kind.STATE) {
                columns.add(everywhere(Role.STATE, field, nodal[field.index()]));
                columns.add(everywhere(Role.MULTIPLIER, field, multipliers[field.index()]));
            } else if (field.degree() > 0) {
                columns.add(everywhere(Role.CONTROL, field, nodal[space.index(field)]));
            }
        }
        return columns;
    }

    private Stream<Field> states() {
        return space.fields().stream().filter(field -> field.kind() == Slot.Kind.STATE);
    }

    private NodalTable table(List<NodalColumn> columns, Map<String, Double> numbers) {
        Part part = space.part();
        return new NodalTable(
                ids(), column(part.cells().coordinates(), part.dimension(), node -> true), columns, numbers);
    }

    private DisplayField everywhere(Role role, Field field, double[] nodal) {
        int width = field.components();
        double[] values = space.interpolation(field.degree(), 0).apply(nodal, width);
        BitSet alive = space.support(field.slot(0)).nodes(space.part().cells().degree());
        Arrays.setAll(values, at -> at / width < space.nodeCount() && alive.get(at / width) ? values[at] : Double.NaN);
        return new DisplayField(role, field.name(), width, DisplayField.Places.NODES, values);
    }

    private double[] vector(
            Numbering numbering, Role role, String extra, List<NodalColumn> columns, Map<String, Double> numbers) {
        double[][] nodal = space.zeros();
        for (Field field : space.fields()) {
            double[] values = nodal[space.index(field)];
            Arrays.fill(values, Double.NaN);
            if (field.degree() == 0) {
                values[0] = numbers.getOrDefault(
                        role == Role.EXTRA ? EXTRA + field.name() + ":" + extra : SCALAR + field.name(), Double.NaN);
                continue;
            }
            int width = field.components();
            for (NodalColumn column : columns) {
                if (column.role() == role
                        && column.field().equals(field.name())
                        && column.extra().equals(extra)
                        && column.width() == width) {
                    for (int row = 0; row < owned.length; row++) {
                        System.arraycopy(column.values(), row * width, values, owned[row] * width, width);
                    }
                }
            }
        }
        double[] vector = numbering.pick(nodal);
        if (space.comm().any(Arrays.stream(vector).anyMatch(Double::isNaN))) {
            throw new IllegalArgumentException(
                    "the stored iterate lacks values that this case needs: it is of another mesh or of other fields");
        }
        return vector;
    }

    private NodalColumn column(Role role, Field field, String extra, double[] nodal, IntPredicate present) {
        return new NodalColumn(
                role, field.name(), extra, field.components(), column(nodal, field.components(), present));
    }

    private double[] column(double[] nodal, int width, IntPredicate present) {
        double[] values = new double[owned.length * width];
        Arrays.fill(values, Double.NaN);
        for (int row = 0; row < owned.length; row++) {
            if (present.test(owned[row])) {
                System.arraycopy(nodal, owned[row] * width, values, row * width, width);
            }
        }
        return values;
    }

    private long[] ids() {
        return Arrays.stream(owned)
                .mapToLong(node -> space.part().nodeIds()[node])
                .toArray();
    }
}
