package org.costate.part;

import java.io.Serializable;
import org.costate.mesh.CellNode;
import org.costate.mesh.CellType;
import org.costate.mesh.Cells;
import org.costate.mesh.Facet;
import org.costate.mesh.Groups;
import org.costate.mesh.Subdivision;

/**
 * The cells that one rank owns, followed by ghosts: the other ranks' cells that share a vertex with them. Every cell is
 * positively oriented. A part may be empty.
 *
 * <p>Cells that are close in the mesh are close in the table, and nodes are numbered as the cells first reach them, so
 * the nodes of owned cells come first. Ids depend neither on the partitioning nor on the degree, and a node keeps its
 * id, its owner and its coordinates on every finer level.
 *
 * @param level how many times the input mesh has been refined
 * @param curved whether the geometry needs the nodes of degree 2; if not, the vertices define it
 * @param cells of degree 2 if that was asked for or the mesh is curved
 * @param cellIds counted from 0 without gaps over the whole mesh
 * @param cellOwners the rank of each cell
 * @param nodeIds not negative, with gaps
 * @param nodeOwners for each node, a rank that has it in one of its owned cells
 * @param regions every region of the mesh, with its cells here, ghosts included
 * @param boundaries every boundary of the mesh, with its {@link Facet}s here, ghosts included. A facet inside the
 *     domain belongs to one of its two cells, the same on every rank
 * @param curves the groups of edges of a mesh in 3D. Each edge is a {@link CellNode} of every cell here that has it
 * @param points the groups of vertices of a mesh in 2D or 3D, likewise
 * @param exterior the facets that have only one cell in the whole mesh, ghosts included, in ascending order
 */
public record Part(
        int rank,
        int size,
        int level,
        boolean curved,
        Cells cells,
        int ownedCellCount,
        long[] cellIds,
        int[] cellOwners,
        long[] nodeIds,
        int[] nodeOwners,
        Groups regions,
        Groups boundaries,
        Groups curves,
        Groups points,
        int[] exterior)
        implements Serializable {
    public int dimension() {
        return cells.dimension();
    }

    /** Owned and ghost cells together. */
    public int cellCount() {
        return cells.count();
    }

    public int nodeCount() {
        return nodeIds.length;
    }

    public CellType type(int cell) {
        return cells.type(cell);
    }

    /** Node {@code k} of a cell, in the order of its {@link CellType}. */
    public int node(int cell, int k) {
        return cells.node(cell, k);
    }

    public double coordinate(int node, int axis) {
        return cells.coordinate(node, axis);
    }

    /** The owned cell that contains an owned cell, in the same rank's part {@code levels} refinements earlier. */
    public int ancestor(int ownedCell, int levels) {
        return ownedCell >> (dimension() * levels);
    }

    /** Moves a reference point of a cell to the reference cell of its {@link #ancestor}, in place, by an affine map. */
    public void toAncestor(int cell, int levels, double[] point) {
        Subdivision.toAncestor(type(cell), cellIds[cell], levels, point);
    }
}
