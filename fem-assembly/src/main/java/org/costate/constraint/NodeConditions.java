package org.costate.constraint;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.costate.linalg.Vectors;
import org.costate.model.Model;
import org.costate.space.Projection;

/**
 * Combines the Dirichlet tables that meet at one node into u = Π x + Σ B g, where g is a table's value. They are taken
 * in turn, fixed values before controls and later tables before earlier ones, and each prescribes the directions that
 * are still free.
 *
 * <p>The normal at a node is ∫ φ n over its facets, with which no mass crosses the wall (Engelman, Sani and Gresho,
 * 1982). Facets whose normals differ by more than 40° form a corner, where each side's condition holds.
 */
final class NodeConditions {
    private static final double SMOOTH = Math.cos(Math.toRadians(40));

    /** Facets whose normals differ by less than this, half a degree, make a flat wall. */
    private static final double FLAT = Math.cos(Math.toRadians(0.5));

    /** A unit direction with less than this outside the others' span, about 3°, is among them but for the mesh's error. */
    private static final double INDEPENDENT = 0.05;

    /** A wall within this angle of an axis is aligned with it, to the digits of a mesh file. */
    private static final double ALIGNED = 1e-9;

    /** The condition {@code direction} · u = g. {@code outward} is its boundary's normal, or zero if it is no normal. */
    private record Row(int table, double[] direction, double[] outward, boolean component) {}

    private final List<Model.Dirichlet> tables;
    private final List<Contact> contacts;
    private final int width;
    private final double[] projector;
    private final List<Row> rows = new ArrayList<>();

    /** For each row, the change of u that raises its left side by one and leaves the others' as they are. */
    private final List<double[]> columns = new ArrayList<>();

    private final Map<Integer, double[]> matrices = new TreeMap<>();
    private final Map<Integer, double[]> overruled = new TreeMap<>();
    private int free;
    private boolean kinked;

    NodeConditions(List<Model.Dirichlet> tables, List<Contact> contacts, int width) {
        this.tables = tables;
        this.contacts = contacts;
        this.width = width;
        free = width;
        projector = new double[width * width];
        Arrays.setAll(projector, at -> at % (width + 1) == 0 ? 1 : 0);
        List<Row> normals = normals();
        List<Integer> order = contacts.stream()
                .map(Contact::table)
                .distinct()
                .sorted(priority())
                .toList();
        order.stream().filter(table -> !tables.get(table).isControlled()).forEach(table -> impose(table, normals));
        List<Integer> controlled =
                order.stream().filter(table -> tables.get(table).isControlled()).toList();
        controlled.forEach(table -> noteIfOverruled(table, normals));
        controlled.forEach(table -> impose(table, normals));
        for (int r = 0; r < rows.size(); r++) {
            matrices.merge(rows.get(r).table, columns.get(r), (a, b) -> Vectors.plus(a, 1, b));
        }
    }

    boolean isFixed() {
        return free == 0;
    }

    /** Π, row by row. */
    double[] projector() {
        return projector;
    }

    /** B for each table that holds here, with a row for each component of u and a column for each of g. */
    Map<Integer, double[]> matrices() {
        return matrices;
    }

    /** The controlled tables that fixed values leave nothing to, each with its direction, which is empty for the whole. */
    Map<Integer, double[]> overruled() {
        return overruled;
    }

    /** Whether a table on the normal part meets it. */
    boolean isOnWall() {
        return contacts.stream().anyMatch(contact -> tables.get(contact.table()).part() == Model.Dirichlet.Part.NORMAL);
    }

    /** Whether a wall bends here, by less than a corner does. */
    boolean isKinked() {
        return kinked;
    }

    /** Where a table's value is taken. */
    double[] position(int table) {
        return contacts.stream()
                .filter(contact -> contact.table() == table)
                .map(Contact::position)
                .min(Arrays::compare)
                .orElseThrow();
    }

    private Comparator<Integer> priority() {
        return Comparator.<Integer, Boolean>comparing(table -> tables.get(table).isControlled())
                .thenComparing(Comparator.reverseOrder());
    }

    private void impose(int table, List<Row> normals) {
        switch (tables.get(table).part()) {
            case WHOLE -> {
                if (free > 0) {
                    matrices.put(table, projector.clone());
                }
                Arrays.fill(projector, 0);
                free = 0;
            }
            case COMPONENT -> add(component(table));
            case NORMAL -> normals.stream().filter(row -> row.table == table).forEach(this::add);
        }
    }

    private void noteIfOverruled(int table, List<Row> normals) {
        Model.Dirichlet.Part part = tables.get(table).part();
        if (part == Model.Dirichlet.Part.WHOLE) {
            if (free == 0) {
                overruled.put(table, new double[0]);
            }
            return;
        }
        Row own = part == Model.Dirichlet.Part.COMPONENT
                ? component(table)
                : normal(contacts.stream()
                        .filter(contact -> contact.table() == table)
                        .toList());
        boolean lost = part == Model.Dirichlet.Part.NORMAL
                && normals.stream()
                        .filter(row -> Vectors.localDot(row.outward, own.outward) >= SMOOTH)
                        .anyMatch(row -> !tables.get(row.table).isControlled());
        if (lost || !isNew(own)) {
            overruled.put(table, own.direction);
        }
    }

    private Row component(int table) {
        int component = tables.get(table).component();
        double[] direction = new double[width];
        direction[component] = 1;
        double sign = contacts.stream()
                .filter(contact -> contact.table() == table && Math.abs(contact.normal()[component]) >= SMOOTH)
                .mapToDouble(contact -> Math.signum(contact.normal()[component]))
                .findFirst()
                .orElse(0);
        return new Row(table, direction, Vectors.scaled(sign, direction), true);
    }

    /** One for each smooth piece of wall, under the table that wins there. */
    private List<Row> normals() {
        List<List<Contact>> pieces = new ArrayList<>();
        for (Contact contact : contacts) {
            if (tables.get(contact.table()).part() == Model.Dirichlet.Part.NORMAL) {
                List<List<Contact>> joined = pieces.stream()
                        .filter(piece -> piece.stream()
                                .anyMatch(other -> Vectors.localDot(other.normal(), contact.normal()) >= SMOOTH))
                        .toList();
                pieces.removeAll(joined);
                pieces.add(Stream.concat(joined.stream().flatMap(List::stream), Stream.of(contact))
                        .toList());
            }
        }
        return pieces.stream().map(this::normal).toList();
    }

    private Row normal(List<Contact> piece) {
        boolean anyConservative = piece.stream().anyMatch(Contact::conservative);

        kinked |= piece.stream()
                .anyMatch(contact ->
                        Vectors.localDot(contact.normal(), piece.get(0).normal()) < FLAT);
        Set<Long> counted = new HashSet<>();
        double[] sum = new double[width];
        piece.stream()
                .filter(contact -> contact.conservative() == anyConservative && counted.add(contact.facet()))
                .forEach(contact -> Vectors.add(sum, 1, contact.flux()));
        double length = length(sum);
        Arrays.setAll(sum, axis -> Math.abs(sum[axis]) > ALIGNED * length ? sum[axis] : 0);
        double kept = length(sum);
        Arrays.setAll(sum, axis -> sum[axis] / kept);
        return new Row(piece.stream().map(Contact::table).min(priority()).orElseThrow(), sum, sum, false);
    }

    /** A roller that continues a curved wall is no corner. */
    private boolean isNew(Row row) {
        return length(projected(row.direction)) > INDEPENDENT
                && rows.stream()
                        .noneMatch(other -> other.component != row.component
                                && Vectors.localDot(other.outward, row.outward) >= SMOOTH);
    }

    /** One step of Gram-Schmidt, which keeps the columns those of the rows' pseudo-inverse. */
    private void add(Row row) {
        if (!isNew(row)) {
            return;
        }
        double[] rest = projected(row.direction);
        double[] column = Vectors.scaled(1 / Vectors.localDot(rest, rest), rest);
        columns.forEach(other -> Vectors.add(other, -Vectors.localDot(row.direction, other), column));
        free--;
        Arrays.setAll(projector, at -> free == 0 ? 0 : projector[at] - column[at / width] * rest[at % width]);
        rows.add(row);
        columns.add(column);
    }

    private double[] projected(double[] direction) {
        double[] result = direction.clone();
        Projection.multiply(projector, width, result, 0, 1, new double[width]);
        return result;
    }

    private static double length(double[] x) {
        return Math.sqrt(Vectors.localDot(x, x));
    }
}
