package org.costate.assembly;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.costate.element.Geometry;
import org.costate.element.Lanes;
import org.costate.element.Rule;
import org.costate.form.Partial;
import org.costate.form.Scalar;
import org.costate.form.SecondPartial;
import org.costate.form.Slot;
import org.costate.kernel.Kernel;
import org.costate.linalg.Vectors;
import org.costate.linalg.sparse.CellCouplings;
import org.costate.linalg.sparse.Pattern;
import org.costate.space.NodalValues;
import org.costate.space.Numbering;
import org.costate.space.Space;

/**
 * The derivative of Σ S_ij A_ij by the controls, where A is the matrix of a bilinear form and S is any matrix on its
 * pattern. It is assembly run backwards: from entries to quadrature points, and from those to the controls' nodes.
 */
public final class MatrixSensitivity {
    /** The derivative of one coefficient of the form by one slot of a control. */
    private record Entry(Slot row, Slot column, Slot control, Scalar value) {}

    /** The points of one pair of fields, cell by cell. */
    private record Points(int[] rows, int rowCount, int[] columns, int columnCount) {}

    private final Space space;
    private final Numbering numbering;
    private final Pattern pattern;
    private final List<Piece> pieces = new ArrayList<>();

    public MatrixSensitivity(Domains domains, Bilinear form, Numbering numbering) {
        this.numbering = numbering;
        space = domains.space();
        form.integrals().forEach((measure, all) -> {
            List<SecondPartial> controlled = all.stream()
                    .filter(entry -> entry.value().dependsOn(Slot.Kind.CONTROL))
                    .toList();
            if (!controlled.isEmpty()) {
                domains.patches(measure)
                        .forEach(
                                patch -> pieces.add(new Piece(patch, domains.geometry(patch, controlled), controlled)));
            }
        });
        CellCouplings builder = Pattern.builder(numbering.layout(), numbering.layout());
        for (Piece piece : pieces) {
            piece.points.values().forEach(p -> builder.add(p.rows, p.rowCount, p.columns, p.columnCount));
        }
        pattern = builder.build();
        pieces.forEach(piece -> piece.locate(pattern));
    }

    /** The blocks of the matrix that depend on controls. */
    public Pattern pattern() {
        return pattern;
    }

    /** Adds this rank's share to the controls' nodal arrays. S is given by the positions of {@link #pattern}. */
    public void contract(double[] s, NodalValues values, NodalValues sums) {
        for (Piece piece : pieces) {
            int firstCell = 0;
            for (int[] batch : piece.batches) {
                piece.contract(batch, firstCell, s, values, sums);
                firstCell += batch.length;
            }
        }
    }

    private final class Piece {
        private final int[][] batches;
        private final Geometry geometry;
        private final Kernel kernel;
        private final Sampler sampler;
        private final Map<List<Integer>, Points> points = new LinkedHashMap<>();
        private final Map<List<Integer>, int[]> positions = new HashMap<>();
        private final List<Block> blocks = new ArrayList<>();

        /** For each slot of a control, the derivative by its value at each point. */
        private final Map<Slot, double[][]> byControl = new LinkedHashMap<>();

        private final double[] work = new double[Lanes.COUNT];
        private final double[] paired = new double[Lanes.COUNT];

        Piece(IntegrationPatch patch, Geometry geometry, List<SecondPartial> coefficients) {
            this.geometry = geometry;
            batches = patch.batches();
            Map<List<Object>, List<Entry>> groups = new LinkedHashMap<>();
            for (SecondPartial c : coefficients) {
                for (Partial partial : c.value().gradient(slot -> slot.is(Slot.Kind.CONTROL))) {
                    List<Object> key = List.of(
                            Sampler.valueOf(c.row()), c.row().spaceOrder(),
                            Sampler.valueOf(c.column()), c.column().spaceOrder());
                    groups.computeIfAbsent(key, k -> new ArrayList<>())
                            .add(new Entry(c.row(), c.column(), partial.slot(), partial.value()));
                    byControl.computeIfAbsent(
                            partial.slot(), k -> Lanes.rows(geometry.rule().size()));
                    points.computeIfAbsent(fields(c.row(), c.column()), k -> points(patch, c.row(), c.column()));
                }
            }
            kernel = Kernel.of(groups.values().stream()
                    .flatMap(List::stream)
                    .map(Entry::value)
                    .distinct()
                    .toList());
            sampler = new Sampler(space, kernel, geometry);
            groups.values().forEach(entries -> blocks.add(new Block(entries, geometry.rule())));
        }

        void locate(Pattern within) {
            points.forEach(
                    (key, p) -> positions.put(key, within.positions(p.rows, p.rowCount, p.columns, p.columnCount)));
            points.clear();
        }

        void contract(int[] batch, int firstCell, double[] s, NodalValues values, NodalValues sums) {
            int lanes = batch.length;
            double[][][] outputs = sampler.evaluate(batch, values);
            byControl.values().forEach(rows -> Arrays.stream(rows).forEach(row -> Arrays.fill(row, 0)));
            for (Block block : blocks) {
                Entry any = block.entries.get(0);
                block.load(s, Objects.requireNonNull(positions.get(fields(any.row, any.column))), firstCell, lanes);
                for (Entry entry : block.entries) {
                    addAtPoints(entry, block.atPoints, outputs, lanes);
                }
            }
            byControl.forEach((slot, rows) -> addAtNodes(slot, rows, batch, sums.of(slot)));
        }

        private void addAtPoints(Entry entry, double[][] reference, double[][][] outputs, int lanes) {
            double[][] target = Objects.requireNonNull(byControl.get(entry.control));
            int output = kernel.outputs().indexOf(entry.value);
            int at = 0;
            for (int q = 0; q < target.length; q++) {
                double[][] right = geometry.chain(q, space.derivative(entry.column));
                boolean add = false;
                for (double[] r : geometry.chain(q, space.derivative(entry.row))) {
                    for (double[] c : right) {
                        Lanes.product(r, c, reference[at++], paired, lanes, add);
                        add = true;
                    }
                }
                Lanes.product(paired, outputs[q][output], geometry.measure(q), target[q], lanes, true);
            }
        }

        private void addAtNodes(Slot control, double[][] atPoints, int[] batch, double[] nodal) {
            Connectivity connectivity = new Connectivity(space, control, geometry.rule());
            double[][] table = geometry.rule().basis(space.degree(control)).table(control.spaceOrder());
            double[][] nodes = connectivity.rows();
            int at = 0;
            for (int q = 0; q < atPoints.length; q++) {
                for (double[] chain : geometry.chain(q, space.derivative(control))) {
                    Lanes.product(chain, atPoints[q], work, batch.length, false);
                    for (int k = 0; k < nodes.length; k++) {
                        Vectors.add(nodes[k], table[at][k], work);
                    }
                    at++;
                }
            }
            for (int k = 0; k < nodes.length; k++) {
                connectivity.add(batch, k, nodes[k], nodal);
            }
        }

        private Points points(IntegrationPatch patch, Slot row, Slot column) {
            int[] rows = points(patch, row);
            int[] columns = points(patch, column);
            return new Points(rows, rows.length / patch.cells().length, columns, columns.length / patch.cells().length);
        }

        private int[] points(IntegrationPatch patch, Slot slot) {
            Connectivity connectivity = new Connectivity(space, slot, geometry.rule());
            int count = connectivity.count();
            int[] found = new int[patch.cells().length * count];
            Arrays.setAll(
                    found, i -> numbering.point(slot.index(), connectivity.node(patch.cells()[i / count], i % count)));
            return found;
        }
    }

    /** The entries that share their components and their orders of derivatives, and so their reference tensor. */
    private final class Block {
        final List<Entry> entries;

        /** Σ S_ij D φ_i D' ψ_j times the weight, by point and pair of reference derivatives. */
        final double[][] atPoints;

        private final double[][] transposedTensor;
        private final double[][] element;
        private final int offset;

        Block(List<Entry> entries, Rule rule) {
            this.entries = entries;
            Slot row = entries.get(0).row;
            Slot column = entries.get(0).column;
            double[][] tensor =
                    rule.tensor(space.degree(row), row.spaceOrder(), space.degree(column), column.spaceOrder(), false);
            transposedTensor = new double[tensor[0].length][tensor.length];
            for (int k = 0; k < transposedTensor.length; k++) {
                int fixed = k;
                Arrays.setAll(transposedTensor[k], ij -> tensor[ij][fixed]);
            }
            element = Lanes.rows(tensor.length);
            atPoints = Lanes.rows(transposedTensor.length);
            offset = row.component() * space.width(column) + column.component();
        }

        void load(double[] s, int[] positions, int firstCell, int lanes) {
            for (int ij = 0; ij < element.length; ij++) {
                double[] entry = element[ij];
                for (int l = 0; l < lanes; l++) {
                    entry[l] = s[positions[(firstCell + l) * element.length + ij] + offset];
                }
            }
            Lanes.combine(transposedTensor, 0, element, atPoints, lanes);
        }
    }

    private static List<Integer> fields(Slot row, Slot column) {
        return List.of(row.index(), column.index());
    }
}
