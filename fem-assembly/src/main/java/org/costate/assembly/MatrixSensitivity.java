package org.costate.assembly;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.costate.element.Lanes;
import org.costate.form.Partial;
import org.costate.form.Scalar;
import org.costate.form.SecondPartial;
import org.costate.form.Slot;
import org.costate.kernel.Kernel;
import org.costate.linalg.Vectors;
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
        List<CellPoints> points =
                pieces.stream().flatMap(piece -> piece.points.values().stream()).toList();
        pattern = CellPoints.pattern(points, numbering.layout(), numbering.layout());

        for (Piece piece : pieces) {
            piece.points.forEach((key, own) -> piece.positions.put(key, own.positions(pattern)));
            piece.points.clear();
        }
    }

    /** The blocks of the matrix that depend on controls. */
    public Pattern pattern() {
        return pattern;
    }

    /** Adds this rank's share to the controls' nodal arrays. S is given by the positions of {@link #pattern}. */
    public void contract(double[] s, NodalValues values, NodalValues sums) {
        for (Piece piece : pieces) {
            int firstCell = 0;
            for (IntegrationPatch.Batch batch : piece.batches) {
                piece.contract(batch, firstCell, s, values, sums);
                firstCell += batch.lanes();
            }
        }
    }

    private final class Piece {
        private final IntegrationPatch.Batch[] batches;
        private final PatchGeometry geometry;
        private final Map<Scalar, Integer> outputs = new LinkedHashMap<>();
        private final Sampler sampler;
        private final Map<List<Object>, CellPoints> points = new LinkedHashMap<>();
        private final Map<List<Object>, int[]> positions = new HashMap<>();
        private final List<Block> blocks = new ArrayList<>();

        /** For each slot of a control, the derivative by its value at each point. */
        private final Map<Slot, double[][]> byControl = new LinkedHashMap<>();

        private final double[] work = new double[Lanes.COUNT];
        private final double[] paired = new double[Lanes.COUNT];

        Piece(IntegrationPatch patch, PatchGeometry geometry, List<SecondPartial> coefficients) {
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
                    points.computeIfAbsent(
                            fields(c.row(), c.column()),
                            k -> CellPoints.of(space, patch, c.row(), numbering, c.column(), numbering));
                }
            }
            groups.values().stream()
                    .flatMap(List::stream)
                    .forEach(entry -> outputs.putIfAbsent(entry.value, outputs.size()));
            sampler = new Sampler(Kernel.of(List.copyOf(outputs.keySet())), geometry);
            groups.values().forEach(entries -> blocks.add(new Block(entries, geometry)));
        }

        void contract(IntegrationPatch.Batch batch, int firstCell, double[] s, NodalValues values, NodalValues sums) {
            int lanes = batch.lanes();
            double[][][] sampled = sampler.evaluate(batch, values);
            byControl.values().forEach(rows -> Arrays.stream(rows).forEach(row -> Arrays.fill(row, 0)));
            for (Block block : blocks) {
                Entry any = block.entries.get(0);
                block.load(s, Objects.requireNonNull(positions.get(fields(any.row, any.column))), firstCell, lanes);
                for (Entry entry : block.entries) {
                    addAtPoints(entry, block.atPoints, sampled, lanes);
                }
            }
            byControl.forEach((slot, rows) -> addAtNodes(slot, rows, batch, sums.of(slot)));
        }

        private void addAtPoints(Entry entry, double[][] reference, double[][][] sampled, int lanes) {
            double[][] target = Objects.requireNonNull(byControl.get(entry.control));
            int output = outputs.getOrDefault(entry.value, 0);
            int at = 0;
            for (int q = 0; q < target.length; q++) {
                double[][] right = geometry.of(entry.column).chain(q, space.derivative(entry.column));
                boolean add = false;
                for (double[] r : geometry.of(entry.row).chain(q, space.derivative(entry.row))) {
                    for (double[] c : right) {
                        Lanes.product(r, c, reference[at++], paired, lanes, add);
                        add = true;
                    }
                }
                Lanes.product(paired, sampled[q][output], geometry.near().measure(q), target[q], lanes, true);
            }
        }

        private void addAtNodes(Slot control, double[][] atPoints, IntegrationPatch.Batch batch, double[] nodal) {
            Connectivity connectivity = new Connectivity(space, control, geometry.patch());
            double[][] table = geometry.basis(control).table(control.spaceOrder());
            double[][] nodes = connectivity.rows();
            int at = 0;
            for (int q = 0; q < atPoints.length; q++) {
                for (double[] chain : geometry.of(control).chain(q, space.derivative(control))) {
                    Lanes.product(chain, atPoints[q], work, batch.lanes(), false);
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
    }

    /** The entries that share their components and their orders of derivatives, and so their reference tensor. */
    private final class Block {
        final List<Entry> entries;

        /** Σ S_ij D φ_i D' ψ_j times the weight, by point and pair of reference derivatives. */
        final double[][] atPoints;

        private final double[][] transposedTensor;
        private final double[][] element;
        private final int offset;

        Block(List<Entry> entries, PatchGeometry geometry) {
            this.entries = entries;
            Slot row = entries.get(0).row;
            Slot column = entries.get(0).column;
            double[][] tensor = geometry.rule()
                    .tensor(
                            geometry.basis(row),
                            row.spaceOrder(),
                            geometry.basis(column),
                            column.spaceOrder(),
                            geometry.rule().everywhere());
            transposedTensor = new double[tensor[0].length][tensor.length];
            for (int k = 0; k < transposedTensor.length; k++) {
                int fixed = k;
                Arrays.setAll(transposedTensor[k], ij -> tensor[ij][fixed]);
            }
            element = Lanes.rows(tensor.length);
            atPoints = Lanes.rows(transposedTensor.length);
            offset = row.component() * space.model().field(column).width() + column.component();
        }

        void load(double[] s, int[] positions, int firstCell, int lanes) {
            for (int ij = 0; ij < element.length; ij++) {
                double[] entry = element[ij];
                for (int l = 0; l < lanes; l++) {
                    int position = positions[(firstCell + l) * element.length + ij];
                    entry[l] = position < 0 ? 0 : s[position + offset];
                }
            }
            Lanes.combine(transposedTensor, 0, element, atPoints, lanes);
        }
    }

    private static List<Object> fields(Slot row, Slot column) {
        return List.of(row.index(), row.side(), column.index(), column.side());
    }
}
