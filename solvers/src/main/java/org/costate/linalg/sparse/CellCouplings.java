package org.costate.linalg.sparse;

import java.util.ArrayList;
import java.util.List;

/** Builds a {@link Pattern} from cells. A pair of fields that is never added takes no room. */
public final class CellCouplings {
    private record Coupling(Buckets slots, int rowsPerCell, int[] columnPoints, int columnsPerCell) {}

    private final Layout rows;
    private final Layout columns;
    private final List<Coupling> couplings = new ArrayList<>();

    CellCouplings(Layout rows, Layout columns) {
        this.rows = rows;
        this.columns = columns;
    }

    /** Couples each cell's row points with its column points. Both lists run cell by cell; negative points are skipped. */
    public CellCouplings add(int[] rowPoints, int rowsPerCell, int[] columnPoints, int columnsPerCell) {
        couplings.add(new Coupling(Buckets.of(rows.points(), rowPoints), rowsPerCell, columnPoints, columnsPerCell));
        return this;
    }

    public Pattern build() {
        return Pattern.of(rows, columns, (row, out) -> {
            for (Coupling coupling : couplings) {
                Buckets slots = coupling.slots;
                for (int s = slots.start(row); s < slots.start(row + 1); s++) {
                    int first = slots.member(s) / coupling.rowsPerCell * coupling.columnsPerCell;
                    out.acceptAll(coupling.columnPoints, first, first + coupling.columnsPerCell);
                }
            }
        });
    }
}
