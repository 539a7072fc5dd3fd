package org.costate.part;

import java.util.Set;
import java.util.stream.IntStream;
import org.costate.mesh.Box;
import org.costate.mesh.BoxWindow;
import org.costate.mesh.Groups;

/** A rank's stretch of a {@link BoxTour}, which the rank generates for itself. */
record BoxPiece(Box box, int rank, int size) implements Piece {
    @Override
    public Part expand(int refinements, int degree) {
        Expansion.checkSize(firstCell(rank + 1) - firstCell(rank), Set.of(box.cellType()), refinements, degree);
        BoxTour tour = new BoxTour(box, size);
        BoxWindow window = window(tour);
        int perCube = box.cellsPerCube();
        long cells = box.cellCount();
        int[] ids = new int[window.cubeCount() * perCube];
        int[] owners = new int[ids.length];
        int[] at = new int[3];
        for (int cube = 0; cube < window.cubeCount(); cube++) {
            for (int axis = 0; axis < 3; axis++) {
                at[axis] = window.position(cube, axis);
            }
            long step = tour.step(at);
            for (int k = 0; k < perCube; k++) {
                ids[cube * perCube + k] = (at[0] + box.cubes(0) * (at[1] + box.cubes(1) * at[2])) * perCube + k;
                owners[cube * perCube + k] = (int) ((step * perCube + k) * size / cells);
            }
        }
        int[] owned = IntStream.range(0, ids.length)
                .filter(cell -> owners[cell] == rank)
                .toArray();
        Groups sides = window.boundaries();
        Groups none = Groups.NONE;
        int[] exterior = sides.members(sides.names());
        return new Patch(rank, size, window.cells(), ids, owners, owned, none, sides, none, none, exterior)
                .expand(refinements, degree);
    }

    private BoxWindow window(BoxTour tour) {
        if (firstCell(rank) == firstCell(rank + 1)) {
            return BoxWindow.empty(box);
        }
        int[] low = new int[3];
        int[] high = new int[3];
        tour.bound(firstCell(rank) / box.cellsPerCube(), (firstCell(rank + 1) - 1) / box.cellsPerCube(), low, high);
        for (int axis = 0; axis < 3; axis++) {
            low[axis] = Math.max(0, low[axis] - Patch.LAYERS);
            high[axis] = Math.min(box.cubes(axis), high[axis] + Patch.LAYERS);
        }
        return new BoxWindow(box, low, high);
    }

    /** Counted along the tour. */
    private long firstCell(int ofRank) {
        return (ofRank * box.cellCount() + size - 1) / size;
    }
}
