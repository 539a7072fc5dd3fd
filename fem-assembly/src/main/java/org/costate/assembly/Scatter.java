package org.costate.assembly;

import org.costate.element.Lanes;

/** Adds the element matrices of one coupling to a sparse matrix, at positions that were found once. */
final class Scatter {
    private final ElementTensors.Coupling coupling;
    private final int[] positions;
    private final int rowCount;
    private final int columnCount;
    private final int stride;
    private final int[] offsets;
    private final int[] mirroredOffsets;
    private final double[][] entries;
    private final int[] liveLanes = new int[Lanes.COUNT];
    private final int[] livePositions = new int[Lanes.COUNT];

    /**
     * For element matrices with these counts of functions.
     *
     * @param positions as {@link org.costate.linalg.sparse.Pattern#positions} gives them, or just one if all cells add
     *     to the same entry
     * @param height the entries of a row's point
     * @param width those of a column's
     */
    Scatter(ElementTensors.Coupling coupling, int[] positions, int rowCount, int columnCount, int height, int width) {
        this.coupling = coupling;
        this.positions = positions;
        this.rowCount = rowCount;
        this.columnCount = columnCount;
        stride = positions.length == 1 ? 0 : rowCount * columnCount;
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
        int first = firstCell * stride;
        for (int i = 0; i < rowCount; i++) {
            int from = coupling.symmetric() ? i : 0;
            coupling.integrate(i * columnCount, from, lanes);
            for (int j = from; j < columnCount; j++) {
                for (int b = 0; b < entries.length; b++) {
                    entries[b] = coupling.blocks()[b].entry(j, lanes);
                }
                addBlocks(findLive(first + i * columnCount + j, lanes), offsets, matrix);
                if (coupling.symmetric() && j > i) {
                    addBlocks(findLive(first + j * columnCount + i, lanes), mirroredOffsets, matrix);
                }
            }
        }
    }

    /** Lists the cells whose entry has a position, without a branch that the processor could not predict. */
    private int findLive(int first, int lanes) {
        int live = 0;
        for (int l = 0; l < lanes; l++) {
            int position = positions[first + l * stride];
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
            double[] entry = entries[b];
            int offset = within[b];
            for (int k = 0; k < live; k++) {
                matrix[livePositions[k] + offset] += entry[liveLanes[k]];
            }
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
