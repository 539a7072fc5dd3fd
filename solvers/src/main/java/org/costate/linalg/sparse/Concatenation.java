package org.costate.linalg.sparse;

import java.util.List;
import java.util.stream.LongStream;
import org.costate.comm.Communicator;

/**
 * Several layouts as one, whose owned vector is theirs one after another. The same layout may occur more than once. Matrices
 * between the parts can then be joined into one.
 */
public final class Concatenation {
    /** A matrix, or its transpose, between two of the parts. */
    public record Block(int row, int column, DistributedMatrix matrix, boolean transposed) {}

    private final List<Layout> parts;
    private final Layout layout;

    /** For each part, the number here of each of its points. */
    private final int[][] points;

    /** Collective. */
    public Concatenation(List<Layout> parts) {
        this.parts = parts;
        Communicator comm = parts.get(0).comm();
        LayoutBuilder all = new LayoutBuilder(
                comm, parts.stream().mapToInt(Layout::width).max().orElseThrow());
        points = new int[parts.size()][];
        long[][] keys = new long[parts.size()][];
        long next = (long) comm.rank() << Integer.SIZE;
        for (int k = 0; k < points.length; k++) {
            Layout part = parts.get(k);
            keys[k] = part.labels(
                    LongStream.range(next, next + part.ownedPoints()).toArray());
            next += part.ownedPoints();
            points[k] = new int[part.points()];
            for (int point = 0; point < part.ownedPoints(); point++) {
                points[k][point] = all.add(keys[k][point], comm.rank(), part.size(point) > 1);
            }
        }
        for (int k = 0; k < points.length; k++) {
            Layout part = parts.get(k);
            for (int point = part.ownedPoints(); point < part.points(); point++) {
                points[k][point] = all.add(keys[k][point], part.owner(point), part.size(point) > 1);
            }
        }
        layout = all.build();
    }

    public Layout layout() {
        return layout;
    }

    /** The number here of a part's point. */
    public int point(int part, int point) {
        return points[part][point];
    }

    /** The pattern that holds all the blocks. */
    public Pattern pattern(List<Block> blocks) {
        int[] partOf = new int[layout.points()];
        int[] pointOf = new int[layout.points()];
        for (int k = 0; k < points.length; k++) {
            for (int point = 0; point < points[k].length; point++) {
                partOf[points[k][point]] = k;
                pointOf[points[k][point]] = point;
            }
        }
        List<Pattern> patterns = blocks.stream()
                .map(block -> block.transposed ? block.matrix.pattern().transposed() : block.matrix.pattern())
                .toList();
        return Pattern.of(layout, layout, (row, out) -> {
            for (int b = 0; b < blocks.size(); b++) {
                int[] columns = points[blocks.get(b).column];
                if (blocks.get(b).row == partOf[row]) {
                    patterns.get(b).forEach(pointOf[row], column -> out.accept(columns[column]));
                }
            }
        });
    }

    /** The sum of the blocks, on a {@link #pattern} that holds them. */
    public DistributedMatrix joined(Pattern pattern, List<Block> blocks) {
        DistributedMatrix joined = new DistributedMatrix(pattern);
        int[] where = new int[layout.points()];
        for (Block block : blocks) {
            DistributedMatrix matrix = block.transposed ? block.matrix.transposed() : block.matrix;
            Pattern own = matrix.pattern();
            if (own.rows() != parts.get(block.row) || own.columns() != parts.get(block.column)) {
                throw new IllegalArgumentException("a block's layouts are not those of its place");
            }
            for (int row = 0; row < own.rows().points(); row++) {
                pattern.locate(points[block.row][row], where);
                int from = own.valueStart[row];
                for (int k = own.start[row]; k < own.start[row + 1]; k++) {
                    int to = where[points[block.column][own.column[k]]];
                    for (int i = own.rows().size(row) * own.columns().size(own.column[k]); i > 0; i--) {
                        joined.values()[to++] += matrix.values()[from++];
                    }
                }
            }
        }
        return joined;
    }
}
