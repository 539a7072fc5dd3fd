package org.costate.assembly;

import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.costate.element.Real;
import org.costate.form.Slot;
import org.costate.linalg.sparse.CellCouplings;
import org.costate.linalg.sparse.Layout;
import org.costate.linalg.sparse.Pattern;
import org.costate.space.Numbering;
import org.costate.space.Space;

/** The points that the cells of a patch give to the rows and the columns of one coupling, cell by cell. */
record CellPoints(int[] rows, int rowCount, int[] columns, int columnCount) {
    /** Two real numbers meet in the same entry in all cells, so one cell stands for all. */
    static CellPoints of(
            Space space, IntegrationPatch patch, Slot row, Numbering rows, Slot column, Numbering columns) {
        boolean reals = space.element(row) instanceof Real && space.element(column) instanceof Real;
        IntegrationPatch.Batch cells = (reals ? patch.where(i -> i == 0) : patch).whole();
        Connectivity down = new Connectivity(space, row, patch);
        Connectivity across = new Connectivity(space, column, patch);
        int field = space.index(space.model().field(row));
        int other = space.index(space.model().field(column));
        int[] points = down.points(cells, rows, field);
        boolean same = !reals && rows == columns && field == other && row.side() == column.side();
        return new CellPoints(
                points, down.count(), same ? points : across.points(cells, columns, other), across.count());
    }

    static Pattern pattern(List<CellPoints> all, Layout rows, Layout columns) {
        CellCouplings builder = Pattern.builder(rows, columns);
        for (List<Integer> group : groups(all, rows)) {
            CellPoints joined = joined(all, group);
            builder.add(joined.rows, joined.rowCount, joined.columns, joined.columnCount);
        }
        return builder.build();
    }

    /** See {@link Pattern#positions}. */
    int[] positions(Pattern pattern) {
        return pattern.positions(rows, rowCount, columns, columnCount);
    }

    /** Each pass costs a visit to every row, so lists shorter than that share one, as thousands of point terms must. */
    private static Collection<List<Integer>> groups(List<CellPoints> all, Layout rows) {
        return IntStream.range(0, all.size())
                .boxed()
                .collect(Collectors.groupingBy(
                        i -> all.get(i).rows.length < rows.points()
                                ? List.of(all.get(i).rowCount, all.get(i).columnCount)
                                : List.of(i),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .values();
    }

    private static CellPoints joined(List<CellPoints> all, List<Integer> group) {
        CellPoints first = all.get(group.get(0));
        return group.size() == 1
                ? first
                : new CellPoints(
                        group.stream()
                                .flatMapToInt(i -> Arrays.stream(all.get(i).rows))
                                .toArray(),
                        first.rowCount,
                        group.stream()
                                .flatMapToInt(i -> Arrays.stream(all.get(i).columns))
                                .toArray(),
                        first.columnCount);
    }
}
