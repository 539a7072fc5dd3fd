package org.costate.assembly;

import org.costate.element.Lanes;
import org.costate.linalg.sparse.BlockSearch;

/**
 * Adds the element matrices of one coupling to a sparse matrix. Their positions are looked up for each batch, since a table of
 * them would be nearly as large as the matrix, and no faster to read.
 */
final class Scatter {
    private final ElementTensors.Coupling coupling;
    private final CellPoints points;
    private final BlockSearch search;
    private final int rowCount;
    private final int columnCount;
    private final int[] offsets;
    private final int[] mirroredOffsets;
    private final double[][] entries;
    /** That of entry (i, j) in each lane of the batch, or -1. The lanes run fastest. */
    private final int[] positions;

    private final int stride;
    private final int[] liveLanes;
    private final int[] livePositions;

    /**
     * @param points which are those of one cell if all cells add to the same entry
     * @param cells how many there are
     * @param height the entries of a row's point
     * @param width those of a column's
     */
    Scatter(ElementTensors.Coupling coupling, CellPoints points, int cells, BlockSearch search, int height, int width) {
        this.coupling = coupling;
        this.points = points;
        this.search = search;
        rowCount = points.rowCount();
        columnCount = points.columnCount();
        stride = Math.min(cells, Lanes.COUNT);
        positions = new int[rowCount * columnCount * stride];
        liveLanes = new int[stride];
        livePositions = new int[stride];
        entries = new double[coupling.blocks().length][];
        offsets = new int[entries.length];
        mirroredOffsets = new int[entries.length];
        for (int b = 0; b < entries.length; b++) {
            int row = coupling.blocks()[b].row().component() % height;
            int column = coupling.blocks()[b].column().component() % width;
            offsets[b] = row * width + column;
            mirroredOffsets[b] = column * width + row;
        }
    }

    /** Integrates the batch that is loaded. Of a symmetric coupling, only the upper triangle is computed. */
    void add(int firstCell, int lanes, double[] matrix) {
        findPositions(firstCell, lanes);
        for (int i = 0; i < rowCount; i++) {
            int from = coupling.symmetric() ? i : 0;
            coupling.integrate(i * columnCount, from, lanes);
            for (int j = from; j < columnCount; j++) {
                for (int b = 0; b < entries.length; b++) {
                    entries[b] = coupling.blocks()[b].entry(j, lanes);
                }
                addBlocks(findLive((i * columnCount + j) * stride, lanes), offsets, matrix);
                if (coupling.symmetric() && j > i) {
                    addBlocks(findLive((j * columnCount + i) * stride, lanes), mirroredOffsets, matrix);
                }
            }
        }
    }

    private void findPositions(int firstCell, int lanes) {
        boolean one = points.rows().length == rowCount;
        for (int i = 0; i < rowCount; i++) {
            for (int l = 0; l < lanes; l++) {
                int cell = one ? 0 : firstCell + l;
                search.find(
                        points.rows()[cell * rowCount + i],
                        points.columns(),
                        cell * columnCount,
                        columnCount,
                        positions,
                        i * columnCount * stride + l,
                        stride);
            }
        }
    }

    /** Lists the cells whose entry has a position, without a branch that the processor could not predict. */
    private int findLive(int first, int lanes) {
        int live = 0;
        for (int l = 0; l < lanes; l++) {
            int position = positions[first + l];
            liveLanes[live] = l;
            livePositions[live] = position;
            live += ~position >>> 31;
        }
        return live;
    }

    private void addBlocks(int live, int[] within, double[] matrix) {
        int b = 0;
        for (; b + 2 < entries.length; b += 3) {
            addThree(b, live, within, matrix);
        }
        for (; b < entries.length; b++) {
            addOne(entries[b], live, within[b], matrix);
        }
    }

    private void addOne(double[] entry, int live, int offset, double[] matrix) {
        for (int k = 0; k < live; k++) {
            matrix[livePositions[k] + offset] += entry[liveLanes[k]];
        }
    }

    private void addThree(int b, int live, int[] within, double[] matrix) {
        double[] x = entries[b];
        double[] y = entries[b + 1];
        double[] z = entries[b + 2];
        int first = within[b];
        int second = within[b + 1];
        int third = within[b + 2];
        for (int k = 0; k < live; k++) {
            int position = livePositions[k];
            int lane = liveLanes[k];
            matrix[position + first] += x[lane];
            matrix[position + second] += y[lane];
            matrix[position + third] += z[lane];
        }
    }
}
