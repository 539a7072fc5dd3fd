package org.costate.assembly;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.costate.form.ExpressionGraph;
import org.costate.form.SecondPartial;
import org.costate.form.Slot;
import org.costate.linalg.sparse.BlockSearch;
import org.costate.linalg.sparse.DistributedMatrix;
import org.costate.linalg.sparse.Pattern;
import org.costate.space.NodalValues;
import org.costate.space.Numbering;
import org.costate.space.Projection;
import org.costate.space.Space;

/**
 * The matrix of a bilinear form between two numberings, from this rank's cells alone. The pattern is found once.
 * Cells that reach no row or no column are never visited.
 */
public final class MatrixAssembler {
    private record Piece(ElementTensors tensors, List<Scatter> scatters) {}

    private final Space space;
    private final Numbering rows;
    private final Numbering columns;
    private final Pattern pattern;
    private final List<Piece> pieces = new ArrayList<>();
    private final ExpressionGraph term;
    private final int[] termPositions;

    /** It leaves room for some further patterns on the same layouts. */
    public MatrixAssembler(Domains domains, Bilinear form, Numbering rows, Numbering columns, List<Pattern> room) {
        this.rows = rows;
        this.columns = columns;
        space = domains.space();
        List<SecondPartial> outside = space.comm().rank() == 0 ? numbered(form.term()) : List.of();
        term = new ExpressionGraph(outside.stream().map(SecondPartial::value).toList());
        List<CellPoints> points = new ArrayList<>();
        form.integrals().forEach((measure, all) -> {
            List<SecondPartial> entries = numbered(all);
            for (IntegrationPatch whole : domains.patches(measure)) {
                IntegrationPatch patch = reached(
                        reached(whole, rows, entries.stream().map(SecondPartial::row)),
                        columns,
                        entries.stream().map(SecondPartial::column));
                if (patch.cells().length > 0) {
                    ElementTensors tensors = new ElementTensors(domains, patch, entries);
                    pieces.add(new Piece(tensors, new ArrayList<>()));
                    tensors.couplings().stream()
                            .map(coupling -> coupling.blocks()[0])
                            .forEach(block -> points.add(
                                    CellPoints.of(space, patch, block.row(), rows, block.column(), columns)));
                }
            }
        });
        int last = points.size();
        points.add(new CellPoints(
                outside.stream().mapToInt(entry -> point(rows, entry.row())).toArray(),
                1,
                outside.stream()
                        .mapToInt(entry -> point(columns, entry.column()))
                        .toArray(),
                1));
        if (rows.equals(columns)) {
            // Room for Projection.completed.
            points.add(new CellPoints(
                    rows.projection().points(), 1, rows.projection().points(), 1));
        }
        pattern = room.stream().reduce(CellPoints.pattern(points, rows.layout(), columns.layout()), Pattern::union);
        termPositions = points.get(last).positions(pattern);
        BlockSearch search = new BlockSearch(pattern);
        int next = 0;
        for (Piece piece : pieces) {
            for (ElementTensors.Coupling coupling : piece.tensors.couplings()) {
                piece.scatters.add(new Scatter(
                        coupling,
                        points.get(next),
                        piece.tensors.patch().cells().length,
                        search,
                        space.model().field(coupling.blocks()[0].row()).width(),
                        space.model().field(coupling.blocks()[0].column()).width()));
                next++;
            }
        }
    }

    /** A new matrix, always with the same {@link Pattern} object. */
    public DistributedMatrix assemble(NodalValues values) {
        return assemble(values, List.of());
    }

    /** Likewise, with some matrices added before it is projected. Room must have been left for them. */
    public DistributedMatrix assemble(NodalValues values, List<DistributedMatrix> others) {
        DistributedMatrix matrix = new DistributedMatrix(pattern);
        others.forEach(other -> matrix.add(1, other));
        double[] outside = term.values(values::number);
        for (int i = 0; i < outside.length; i++) {
            matrix.values()[termPositions[i]] += outside[i];
        }
        for (Piece piece : pieces) {
            int firstCell = 0;
            for (IntegrationPatch.Batch batch : piece.tensors.batches()) {
                piece.tensors.load(batch, values);
                for (Scatter scatter : piece.scatters) {
                    scatter.add(firstCell, batch.lanes(), matrix.values());
                }
                firstCell += batch.lanes();
            }
        }
        Projection.apply(rows.projection(), matrix, columns.projection());
        return matrix;
    }

    private List<SecondPartial> numbered(List<SecondPartial> entries) {
        return entries.stream()
                .filter(entry -> rows.has(entry.row()) && columns.has(entry.column()))
                .toList();
    }

    /** The cells in which one of the slots' fields has a point. */
    private IntegrationPatch reached(IntegrationPatch patch, Numbering numbering, Stream<Slot> slots) {
        List<Slot> fields = slots.map(
                        slot -> Slot.of(slot.kind(), slot.index(), 0).on(slot.side()))
                .distinct()
                .toList();
        int[] indices = fields.stream()
                .mapToInt(slot -> space.index(space.model().field(slot)))
                .toArray();
        Connectivity[] nodes = fields.stream()
                .map(slot -> new Connectivity(space, slot, patch))
                .toArray(Connectivity[]::new);
        IntegrationPatch.Batch all = patch.whole();
        return patch.where(cell -> {
            for (int f = 0; f < nodes.length; f++) {
                if (nodes[f].reaches(all, cell, numbering, indices[f])) {
                    return true;
                }
            }
            return false;
        });
    }

    /** Of a real number. */
    private int point(Numbering numbering, Slot slot) {
        return numbering.point(space.index(space.model().field(slot)), slot.component());
    }
}
