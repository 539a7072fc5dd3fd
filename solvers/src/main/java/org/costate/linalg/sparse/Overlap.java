package org.costate.linalg.sparse;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import org.costate.linalg.Vectors;

/**
 * A plan that gives each rank the principal submatrix of a square {@link DistributedMatrix} on its owned points and some
 * layers of their neighbours. The submatrix has a symmetric pattern with a diagonal, and its entries are whole sums.
 */
public final class Overlap {
    private static final int[] NONE = {};

    private final Pattern source;
    private final Pattern pattern;
    /** The owned rows' values, as runs of a start in the source, a start here and a length. */
    private final int[] runs;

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
        Pattern.Rows symmetric = (row, out) -> {
            out.accept(row);
            source.addRow(row, out);
            transposed.addRow(row, out);
            extra.columns(row, out);
        };
        LayoutBuilder points = new LayoutBuilder(layout.comm(), layout.width(), layout.points());
        int[] renumbered = new int[layout.points()];
        int[][] border = borderRows(layout, symmetric, points, renumbered);
        Layout grown = points.build();
        for (int layer = 1; layer < layers; layer++) {
            Layout known = grown;
            Pattern owned = withRows(known, border, symmetric);
            PointLists.toGhosts(
                    known,
                    row -> LayoutBuilder.describe(known, owned.row(row)),
                    (list, ghost) -> points.addDescribed(list));
            grown = points.build();
        }
        pattern = withRows(grown, withGhostRows(grown, border, symmetric), symmetric);
        runs = ownedRuns(renumbered);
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
        for (int at = 0; at < runs.length; at += 3) {
            System.arraycopy(matrix.values(), runs[at], to, runs[at + 1], runs[at + 2]);
        }
        for (int row = 0, end = Vectors.isZero(shift) ? 0 : layout.ownedPoints(); row < end; row++) {
            int height = layout.size(row);
            for (int a = 0; a < height; a++) {
                to[pattern.diagonal(row) + a * (height + 1)] += shift[layout.offset(row) + a];
            }
        }
        sum.addToSources(to);
        copy.sendSources(to);
        copy.receiveTargets(to);
        return submatrix;
    }

    /**
     * The columns, in the new numbers, of each owned row that names another rank's point or that another rank adds to. The
     * other rows are left empty, since their numbers stay.
     */
    private static int[][] borderRows(Layout layout, Pattern.Rows symmetric, LayoutBuilder points, int[] renumbered) {
        int owned = layout.ownedPoints();
        Arrays.setAll(renumbered, point -> point < owned ? points.add(layout, point) : -1);
        Pattern ghosts = selected(layout, symmetric, row -> row >= owned);
        BitSet beside = new BitSet();
        for (int k = 0; k < ghosts.column.length; k++) {
            beside.set(ghosts.column[k]);
        }
        PointLists.toOwners(layout, ghost -> new long[0], (none, row) -> beside.set(row));
        Pattern border = selected(layout, symmetric, row -> row < owned && beside.get(row));
        int[][] rows = new int[owned][];
        Arrays.fill(rows, NONE);
        for (int row = beside.nextSetBit(0); row >= 0 && row < owned; row = beside.nextSetBit(row + 1)) {
            int[] columns = border.row(row);
            for (int k = 0; k < columns.length; k++) {
                if (renumbered[columns[k]] < 0) {
                    renumbered[columns[k]] = points.add(layout, columns[k]);
                }
                columns[k] = renumbered[columns[k]];
            }
            rows[row] = columns;
        }
        PointLists.toOwners(layout, ghost -> LayoutBuilder.describe(layout, ghosts.row(ghost)), (list, row) -> {
            int[] added = points.addDescribed(list);
            rows[row] = Arrays.copyOf(rows[row], rows[row].length + added.length);
            System.arraycopy(added, 0, rows[row], rows[row].length - added.length, added.length);
        });
        return rows;
    }

    private static Pattern selected(Layout layout, Pattern.Rows all, IntPredicate chosen) {
        return Pattern.of(layout, layout, (row, out) -> {
            if (chosen.test(row)) {
                all.columns(row, out);
            }
        });
    }

    /** An owned row without a list is that of the source. */
    private static Pattern withRows(Layout layout, int[][] lists, Pattern.Rows symmetric) {
        return Pattern.of(layout, layout, (row, out) -> {
            if (row < lists.length && lists[row].length > 0) {
                out.acceptAll(lists[row], 0, lists[row].length);
            } else if (row < layout.ownedPoints()) {
                symmetric.columns(row, out);
            }
        });
    }

    /** Each ghost gets those columns of its owner's row that this rank has. */
    private static int[][] withGhostRows(Layout layout, int[][] border, Pattern.Rows symmetric) {
        BitSet asked = new BitSet();
        PointLists.toOwners(layout, ghost -> new long[0], (none, row) -> asked.set(row));
        Pattern inner = selected(layout, symmetric, row -> asked.get(row) && border[row].length == 0);
        int[][] rows = Arrays.copyOf(border, layout.points());
        PointLists.toGhosts(
                layout, row -> keys(layout, border[row].length > 0 ? border[row] : inner.row(row)), (keys, ghost) -> {
                    rows[ghost] = new int[keys.length];
                    for (int k = 0; k < keys.length; k++) {
                        rows[ghost][k] = layout.find(keys[k]);
                    }
                });
        return rows;
    }

    /** A run goes on for as long as both matrices have the same blocks, which most rows do. */
    private int[] ownedRuns(int[] renumbered) {
        Layout layout = source.rows();
        int[] found = new int[48];
        int count = 0;
        int[] where = new int[pattern.rows().points()];
        for (int row : source.schedule) {
            int first = source.start[row];
            int end = row < layout.ownedPoints() ? source.start[row + 1] : first;
            int from = source.valueStart[row];
            boolean same = source.isInterior(row)
                    && Arrays.equals(
                            source.column, first, end, pattern.column, pattern.start[row], pattern.start[row + 1]);
            if (!same && first < end) {
                pattern.locate(row, where);
            }
            for (int k = first; k < end; k = same ? end : k + 1) {
                int length = source.blockPosition(row, same ? end : k + 1) - from;
                int to = same ? pattern.valueStart[row] : where[renumbered[source.column[k]]];
                if (count == 0
                        || found[count - 3] + found[count - 1] != from
                        || found[count - 2] + found[count - 1] != to) {
                    found = count < found.length ? found : Arrays.copyOf(found, 2 * count);
                    found[count] = from;
                    found[count + 1] = to;
                    count += 3;
                }
                found[count - 1] += length;
                from += length;
            }
        }
        return Arrays.copyOf(found, count);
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
                Arrays.stream(layout.comm().allToAll(named)).map(this::blocks).toArray(int[][]::new);
        return new Halo(layout.comm(), sources, targets);
    }

    private int[] blocks(long[] keyPairs) {
        Layout layout = pattern.rows();
        int[] blocks = new int[keyPairs.length];
        for (int at = 0; at < blocks.length; at += 2) {
            int row = layout.find(keyPairs[at]);
            int column = layout.find(keyPairs[at + 1]);
            blocks[at] = pattern.position(row, column);
            blocks[at + 1] = layout.size(row) * layout.size(column);
        }
        return blocks;
    }

    private static long[] keys(Layout layout, int[] points) {
        long[] keys = new long[points.length];
        for (int k = 0; k < keys.length; k++) {
            keys[k] = layout.key(points[k]);
        }
        return keys;
    }
}
