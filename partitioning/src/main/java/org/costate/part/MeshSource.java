package org.costate.part;

import java.util.BitSet;
import java.util.List;
import java.util.Set;
import org.costate.input.InputException;
import org.costate.input.Place;
import org.costate.mesh.Box;
import org.costate.mesh.CellType;
import org.costate.mesh.Groups;
import org.costate.mesh.Limits;
import org.costate.mesh.Mesh;

/** An unrefined mesh, read from a file or described as a box, that the driver can ask about and split. */
public sealed interface MeshSource permits StoredMesh, GeneratedMesh {
    static MeshSource of(Mesh mesh) {
        return new StoredMesh(mesh);
    }

    static MeshSource of(Box box) {
        return new GeneratedMesh(box);
    }

    int dimension();

    /** Before refinement. No more parts than this can have cells. */
    long cellCount();

    Set<CellType> cellTypes();

    /** Whether its geometry needs the nodes of degree 2. */
    default boolean curved() {
        return false;
    }

    /** For their names and numbers: a box lists no members. */
    Groups regions();

    /** For their names and numbers: a box lists no members. */
    Groups boundaries();

    /** The groups of edges of a mesh in 3D, as in {@link Mesh}. A group is empty if no cell has any of its lines. */
    default Groups curves() {
        return Groups.NONE;
    }

    /** The groups of vertices of a mesh in 2D or 3D, likewise. */
    default Groups points() {
        return Groups.NONE;
    }

    /**
     * Where some boundaries or regions lie, as a set that is good only for comparing with another of the same kind. No
     * group means the whole boundary, or all cells.
     */
    BitSet extent(boolean boundary, List<String> groups);

    /** A piece for each rank, with equal numbers of cells to within 3%. The same mesh always gives the same pieces. */
    List<Piece> split(int ranks);

    /** Refuses a mesh that is too large, as it is or after these refinements. Allocates nothing. */
    default void checkRefinement(int refinements, Place place) {
        if (cellCount() > Limits.MOST_CELLS) {
            throw new InputException(
                    place,
                    "the mesh has " + cellCount() + " cells before refinement, and the limit is " + Limits.MOST_CELLS
                            + ": start from fewer and raise mesh.refine");
        }
        int most = 0;
        while (most < NodeId.mostRefinements(dimension())
                && cellCount() << (dimension() * (most + 1)) <= Limits.MOST_REFINED_CELLS) {
            most++;
        }
        if (refinements < 0 || refinements > most) {
            throw new InputException(
                    place,
                    "mesh.refine is " + refinements + ", but must be from 0 to " + most + " for this mesh: each"
                            + " refinement multiplies its " + cellCount() + " cells by " + (1 << dimension()));
        }
    }
}
