package org.costate.linalg.sparse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A plan that gives each rank the principal submatrix of a square {@link DistributedMatrix} on its owned points and some
 * layers of their neighbours. The submatrix has a symmetric pattern with a diagonal, and its entries are whole sums.
 */
public final class Overlap {
    private final Pattern source;
    private final Pattern pattern;
    /** The number here of each of the source's points that an owned row names. */
    private final int[] renumbered;

    private final Halo sum;
    private final Halo copy;

    /**
     * Collective.
     *
     * @param extra further blocks to make room for, with a symmetric pattern
     * @param layers at least one
     */
    public Overlap(Pattern source, Pattern.Rows extra, int layers) {
        this.source = source;
        Layout layout = source.rows();
        Pattern transposed = source.transposed();
        Pattern symmetric = Pattern.of(layout, layout, (row, out) -> {
            out.accept(row);
            source.forEach(row, out);
            transposed.forEach(row, out);
            extra.columns(row, out);
        });
        LayoutBuilder points = new LayoutBuilder(layout.comm(), layout.width());
        renumbered = new int[layout.points()];
        List<int[]> rows = ownedRows(symmetric, points);
        Layout grown = points.build();
        for (int layer = 1; layer < layers; layer++) {
            Layout known = grown;
            PointLists.toGhosts(
                    known,
                    row -> LayoutBuilder.describe(known, rows.get(row)),
                    (list, ghost) -> points.addDescribed(list));
            grown = points.build();
        }
        pattern = withGhostRows(grown, rows);
        sum = link(source);
        copy = link(pattern);
    }

    public Pattern pattern() {
        return pattern;
    }

    /** Collective: the submatrix of matrix + diag(shift). Only its storage has a meaning, not its action. */
    public DistributedMatrix submatrix(DistributedMatrix matrix, double[] shift) {
        if (matrix.pattern() != source) {
            throw new IllegalArgumentException("the matrix has another pattern than the plan");
        }
        DistributedMatrix submatrix = new DistributedMatrix(pattern);
        double[] to = submatrix.values();
        Layout layout = source.rows();
        sum.sendTargets(matrix.values());
        int[] where = new int[pattern.rows().points()];
        for (int row = 0; row < layout.ownedPoints(); row++) {
            pattern.locate(row, where);
            int height = layout.size(row);
            int from = source.valueStart[row];

            for (int k = source.start[row]; k < source.start[row + 1]; k++) {
                int length = height * layout.size(source.column[k]);
                System.arraycopy(matrix.values(), from, to, where[renumbered[source.column[k]]], length);
                from += length;
            }
            for (int a = 0; a < height; a++) {
                to[where[row] + a * (height + 1)] += shift[layout.offset(row) + a];
            }
        }
        sum.addToSources(to);
        copy.sendSources(to);
        copy.receiveTargets(to);
        return submatrix;
    }

    private List<int[]> ownedRows(Pattern symmetric, LayoutBuilder points) {
        Layout layout = symmetric.rows();
        Arrays.setAll(renumbered, point -> point < layout.ownedPoints() ? points.add(layout, point) : -1);
        List<int[]> rows = new ArrayList<>();
        for (int row = 0; row < layout.ownedPoints(); row++) {
            int[] columns = symmetric.row(row);
            for (int k = 0; k < columns.length; k++) {
                if (renumbered[columns[k]] < 0) {
                    renumbered[columns[k]] = points.add(layout, columns[k]);
                }
                columns[k] = renumbered[columns[k]];
            }
            rows.add(columns);
        }
        PointLists.toOwners(
                layout,
                ghost -> LayoutBuilder.describe(layout, symmetric.row(ghost)),
                (list, row) -> rows.set(
                        row,
                        IntStream.concat(Arrays.stream(rows.get(row)), Arrays.stream(points.addDescribed(list)))
                                .toArray()));
        return rows;
    }

    private static Pattern withGhostRows(Layout layout, List<int[]> ownedRows) {
        int[][] rows = Arrays.copyOf(ownedRows.toArray(int[][]::new), layout.points());
        PointLists.toGhosts(layout, row -> keys(layout, rows[row]), (keys, ghost) -> {
            rows[ghost] = new int[keys.length];
            for (int k = 0; k < keys.length; k++) {
                rows[ghost][k] = layout.find(keys[k]);
            }
        });
        return Pattern.of(layout, layout, (row, out) -> {
            for (int column : rows[row]) {
                if (column >= 0) {
                    out.accept(column);
                }
            }
        });
    }

    /** Pairs the entries of a pattern's ghost rows with those of the owners' submatrices. */
    private Halo link(Pattern ghostly) {
        Layout layout = ghostly.rows();
        int ranks = layout.comm().size();
        long[][] named = new long[ranks][];
        int[][] targets = new int[ranks][];
        for (int rank = 0; rank < ranks; rank++) {
            int[] ghosts = layout.ghostsOf(rank);
            named[rank] = new long
                    [Arrays.stream(ghosts)
                            .map(row -> 2 * (ghostly.start[row + 1] - ghostly.start[row]))
                            .sum()];
            targets[rank] = new int[named[rank].length];
            int at = 0;
            for (int row : ghosts) {
                for (int k = ghostly.start[row]; k < ghostly.start[row + 1]; k++, at += 2) {
                    named[rank][at] = layout.key(row);
                    named[rank][at + 1] = layout.key(ghostly.column[k]);
                    targets[rank][at] = ghostly.blockPosition(row, k);
                    targets[rank][at + 1] = layout.size(row) * layout.size(ghostly.column[k]);
                }
            }
        }
        int[][] sources =
                Arrays.stream(layout.comm().allToAll(named)).map(this::runs).toArray(int[][]::new);
        return new Halo(layout.comm(), sources, targets);
    }

    private int[] runs(long[] keyPairs) {
        Layout layout = pattern.rows();
        int[] runs = new int[keyPairs.length];
        for (int at = 0; at < runs.length; at += 2) {
            int row = layout.find(keyPairs[at]);
            int column = layout.find(keyPairs[at + 1]);
            runs[at] = pattern.position(row, column);
            runs[at + 1] = layout.size(row) * layout.size(column);
        }
        return runs;
    }

    private static long[] keys(Layout layout, int[] points) {
        long[] keys = new long[points.length];
        for (int k = 0; k < keys.length; k++) {
            keys[k] = layout.key(points[k]);
        }
        return keys;
    }
}
