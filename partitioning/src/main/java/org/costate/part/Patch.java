package org.costate.part;

import org.costate.mesh.Cells;
import org.costate.mesh.Groups;

/**
 * A rank's unrefined cells within at least two layers of other cells. The first layer gives the ghosts; the second
 * shows all the cells around a ghost's nodes, and so their ids and owners.
 *
 * @param cells in the order of their ids
 * @param owners the rank of each cell
 * @param owned this rank's cells, in the order that its part will have
 * @param curves like {@code points}, with a member for every cell that has the edge or the vertex
 */
record Patch(
        int rank,
        int size,
        Cells cells,
        int[] ids,
        int[] owners,
        int[] owned,
        Groups regions,
        Groups boundaries,
        Groups curves,
        Groups points,
        int[] exterior)
        implements Piece {
    static final int LAYERS = 2;

    @Override
    public Part expand(int refinements, int degree) {
        int partDegree = Math.max(degree, cells.degree());
        Expansion.checkSize(owned.length, cells.distinctTypes(), refinements, partDegree);
        return new Expansion(this, refinements, partDegree).part();
    }
}
