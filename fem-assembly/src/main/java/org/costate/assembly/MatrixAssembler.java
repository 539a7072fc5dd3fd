package org.costate.assembly;

import java.util.ArrayList;
import java.util.List;
import org.costate.element.Basis;
import org.costate.form.SecondPartial;
import org.costate.form.Slot;
import org.costate.linalg.sparse.CellCouplings;
import org.costate.linalg.sparse.DistributedMatrix;
import org.costate.linalg.sparse.Pattern;
import org.costate.space.NodalValues;
import org.costate.space.Numbering;
import org.costate.space.Space;

/**
 * The matrix of a bilinear form between two numberings, from this rank's cells alone. The pattern, and the place in it
 * of every element entry, are found once. Cells that reach no row or no column are never visited.
 */
public final class MatrixAssembler {
    /** The points of one coupling's functions, cell by cell. */
    private record Points(ElementTensors.Coupling coupling, int[] rows, int rowCount, int[] columns, int columnCount) {}

    private record Piece(ElementTensors tensors, List<Scatter> scatters) {}

    private final Space space;
    private final Numbering rows;
    private final Numbering columns;
    private final Pattern pattern;
    private final List<Piece> pieces = new ArrayList<>();
    private final List<SecondPartial> term;
    private final List<DistributedMatrix> constants;

    /** The constant matrices, on the same layouts, are added to every result. */
    public MatrixAssembler(
            Domains domains, Bilinear form, Numbering rows, Numbering columns, List<DistributedMatrix> constants) {
        this.rows = rows;
        this.columns = columns;
        this.constants = constants;
        space = domains.space();
        term = space.comm().rank() == 0 ? numbered(form.term()) : List.of();
        CellCouplings builder = Pattern.builder(rows.layout(), columns.layout());
        term.forEach(e ->
                builder.add(new int[] {point(rows, e.row(), 0)}, 1, new int[] {point(columns, e.column(), 0)}, 1));
        List<List<Points>> points = new ArrayList<>();
        form.integrals().forEach((measure, all) -> {
            List<SecondPartial> entries = numbered(all);
            for (IntegrationPatch whole : domains.patches(measure)) {
                IntegrationPatch patch = reached(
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
                            .map(c -> points(tensors, patch, c))
                            .toList());
                }
            }
        });
        points.forEach(piece -> piece.forEach(p -> builder.add(p.rows, p.rowCount, p.columns, p.columnCount)));
        pattern = constants.stream().map(DistributedMatrix::pattern).reduce(builder.build(), Pattern::union);
        for (int i = 0; i < pieces.size(); i++) {
            Piece piece = pieces.get(i);
            for (Points p : points.get(i)) {
                int[] positions = pattern.positions(p.rows, p.rowCount, p.columns, p.columnCount);
                int width = space.width(p.coupling.blocks()[0].column());
                piece.scatters.add(new Scatter(p.coupling, positions, p.rowCount, p.columnCount, width));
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
                for (Scatter scatter : piece.scatters) {
                    scatter.add(firstCell, batch.length, matrix.values());
                }
                firstCell += batch.length;
            }
        }
        return matrix;
    }

    private List<SecondPartial> numbered(List<SecondPartial> entries) {
        return entries.stream()
                .filter(entry -> rows.has(entry.row()) && columns.has(entry.column()))
                .toList();
    }

    /** The cells in which one of the slots' fields has a point. */
    private IntegrationPatch reached(IntegrationPatch patch, Numbering numbering, List<Slot> slots) {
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

    private Points points(ElementTensors tensors, IntegrationPatch patch, ElementTensors.Coupling coupling) {
        ElementTensors.Block block = coupling.blocks()[0];
        Connectivity row = new Connectivity(space, block.row(), tensors.rule());
        Connectivity column = new Connectivity(space, block.column(), tensors.rule());
        return new Points(
                coupling,
                points(patch, rows, block.row(), row),
                row.count(),
                points(patch, columns, block.column(), column),
                column.count());
    }

    private int[] points(IntegrationPatch patch, Numbering numbering, Slot slot, Connectivity connectivity) {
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
