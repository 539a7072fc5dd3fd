package org.costate.assembly;

import java.util.ArrayList;
import java.util.List;
import org.costate.element.Basis;
import org.costate.element.Lanes;
import org.costate.form.SecondPartial;
import org.costate.form.Slot;
import org.costate.space.NodalValues;
import org.costate.space.Numbering;
import org.costate.space.Space;
import org.costate.sparse.CellCouplings;
import org.costate.sparse.DistributedMatrix;
import org.costate.sparse.Pattern;

/**
 * The matrix of a bilinear form between two numberings, from this rank's cells alone. The pattern, and the place in it
 * of every element entry, are found once. Cells that reach no row or no column are never visited.
 */
public final class MatrixAssembler {
    /** The points of one coupling's functions, cell by cell. */
    private record Points(int[] rows, int rowCount, int[] columns, int columnCount) {}

    /** The positions are by coupling, then as {@link Pattern#positions} gives them. */
    private record Piece(ElementTensors tensors, List<int[]> positions) {}

    private final Space space;
    private final Numbering rows;
    private final Numbering columns;
    private final Pattern pattern;
    private final List<Piece> pieces = new ArrayList<>();
    private final List<SecondPartial> term;
    private final List<DistributedMatrix> constants;
    private final int[] liveLanes = new int[Lanes.COUNT];
    private final int[] livePositions = new int[Lanes.COUNT];

    /** The constant matrices, on the same layouts, are added to every result. */
    public MatrixAssembler(
            Domains domains, Bilinear form, Numbering rows, Numbering columns, List<DistributedMatrix> constants) {
        this.rows = rows;
        this.columns = columns;
        this.constants = constants;
        space = domains.space();
        term = space.exchange().rank() == 0 ? numbered(form.term()) : List.of();
        CellCouplings builder = Pattern.builder(rows.layout(), columns.layout());
        term.forEach(e ->
                builder.add(new int[] {point(rows, e.row(), 0)}, 1, new int[] {point(columns, e.column(), 0)}, 1));
        List<List<Points>> points = new ArrayList<>();
        form.integrals().forEach((measure, all) -> {
            List<SecondPartial> entries = numbered(all);
            for (Patch whole : domains.patches(measure)) {
                Patch patch = reached(
                        reached(
                                whole,
                                rows,
                                entries.stream().map(SecondPartial::row).toList()),
                        columns,
                        entries.stream().map(SecondPartial::column).toList());
                if (patch.cells().length > 0) {
                    ElementTensors tensors = new ElementTensors(domains, patch, entries);
                    pieces.add(new Piece(tensors, new ArrayList<>()));
                    points.add(tensors.couplings().stream()
                            .map(c -> points(tensors, patch, c.blocks()[0]))
                            .toList());
                }
            }
        });
        points.forEach(piece -> piece.forEach(p -> builder.add(p.rows, p.rowCount, p.columns, p.columnCount)));
        pattern = constants.stream().map(DistributedMatrix::pattern).reduce(builder.build(), Pattern::union);
        for (int i = 0; i < pieces.size(); i++) {
            for (Points p : points.get(i)) {
                pieces.get(i).positions.add(pattern.positions(p.rows, p.rowCount, p.columns, p.columnCount));
            }
        }
    }

    /** A new matrix, always with the same {@link Pattern} object. */
    public DistributedMatrix assemble(NodalValues values) {
        DistributedMatrix matrix = new DistributedMatrix(pattern);
        constants.forEach(constant -> matrix.add(1, constant));
        for (SecondPartial entry : term) {
            int position = pattern.position(point(rows, entry.row(), 0), point(columns, entry.column(), 0));
            matrix.values()[position] += entry.value().value(slot -> values.of(slot)[0]);
        }
        for (Piece piece : pieces) {
            int firstCell = 0;
            for (int[] batch : piece.tensors.batches()) {
                piece.tensors.load(batch, values);
                for (int c = 0; c < piece.positions.size(); c++) {
                    scatter(
                            piece.tensors,
                            piece.tensors.couplings().get(c),
                            piece.positions.get(c),
                            firstCell,
                            batch.length,
                            matrix.values());
                }
                firstCell += batch.length;
            }
        }
        return matrix;
    }

    private void scatter(
            ElementTensors tensors,
            ElementTensors.Coupling coupling,
            int[] positions,
            int firstCell,
            int lanes,
            double[] matrix) {
        ElementTensors.Block any = coupling.blocks()[0];
        int rowCount = Basis.count(tensors.rule().type(), space.degree(any.row()));
        int columnCount = Basis.count(tensors.rule().type(), space.degree(any.column()));
        int width = space.width(any.column());
        int stride = rowCount * columnCount;
        for (int first = 0; first < stride; first += columnCount) {
            coupling.integrate(first, lanes);
            for (int j = 0; j < columnCount; j++) {
                int live = findLive(positions, firstCell * stride + first + j, stride, lanes);
                for (ElementTensors.Block block : coupling.blocks()) {
                    add(
                            block.entry(j, lanes),
                            live,
                            block.row().component() * width + block.column().component(),
                            matrix);
                }
            }
        }
    }

    private int findLive(int[] positions, int first, int stride, int lanes) {
        int live = 0;
        for (int l = 0; l < lanes; l++) {
            int position = positions[first + l * stride];
            liveLanes[live] = l;
            livePositions[live] = position;
            live += ~position >>> 31;
        }
        return live;
    }

    private void add(double[] entry, int live, int offset, double[] matrix) {
        for (int k = 0; k < live; k++) {
            matrix[livePositions[k] + offset] += entry[liveLanes[k]];
        }
    }

    private List<SecondPartial> numbered(List<SecondPartial> entries) {
        return entries.stream()
                .filter(entry -> rows.has(entry.row()) && columns.has(entry.column()))
                .toList();
    }

    /** The cells in which one of the slots' fields has a point. */
    private Patch reached(Patch patch, Numbering numbering, List<Slot> slots) {
        int[] fields = slots.stream()
                .mapToInt(slot -> space.index(space.model().field(slot)))
                .distinct()
                .toArray();
        return patch.where(cell -> {
            for (int f : fields) {
                int degree = space.fields().get(f).degree();
                for (int k = 0; k < Basis.count(patch.type(), degree); k++) {
                    if (numbering.point(f, degree == 0 ? 0 : space.part().node(cell, k)) >= 0) {
                        return true;
                    }
                }
            }
            return false;
        });
    }

    private Points points(ElementTensors tensors, Patch patch, ElementTensors.Block block) {
        Connectivity row = new Connectivity(space, block.row(), tensors.rule());
        Connectivity column = new Connectivity(space, block.column(), tensors.rule());
        return new Points(
                points(patch, rows, block.row(), row),
                row.count(),
                points(patch, columns, block.column(), column),
                column.count());
    }

    private int[] points(Patch patch, Numbering numbering, Slot slot, Connectivity connectivity) {
        int field = space.index(space.model().field(slot));
        int[] points = new int[patch.cells().length * connectivity.count()];
        int next = 0;
        for (int cell : patch.cells()) {
            for (int k = 0; k < connectivity.count(); k++) {
                int node = connectivity.node(cell, k);
                points[next++] = node < 0 ? -1 : numbering.point(field, node);
            }
        }
        return points;
    }

    private int point(Numbering numbering, Slot slot, int node) {
        return numbering.point(space.index(space.model().field(slot)), node);
    }
}
