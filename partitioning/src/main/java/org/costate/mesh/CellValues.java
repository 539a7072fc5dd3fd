package org.costate.mesh;

import java.io.Serializable;

/**
 * A field on a table of cells.
 *
 * @param degree 0 for values in the cells, and otherwise that of the shape functions of the values at the nodes
 * @param values {@code width} for each cell or node
 */
public record CellValues(Cells cells, int degree, int width, double[] values) implements Serializable {}
