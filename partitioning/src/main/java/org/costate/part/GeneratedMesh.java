package org.costate.part;

import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.costate.mesh.Box;
import org.costate.mesh.BoxWindow;
import org.costate.mesh.CellType;
import org.costate.mesh.Group;
import org.costate.mesh.Groups;

/** A box, of which the driver holds only the description. */
record GeneratedMesh(Box box) implements MeshSource {
    @Override
    public int dimension() {
        return box.dimension();
    }

    @Override
    public long cellCount() {
        return box.cellCount();
    }

    @Override
    public Set<CellType> cellTypes() {
        return Set.of(box.cellType());
    }

    @Override
    public Groups regions() {
        return Groups.NONE;
    }

    @Override
    public Groups boundaries() {
        return BoxWindow.empty(box).boundaries();
    }

    @Override
    public BitSet extent(boolean boundary, List<String> groups) {
        BitSet sides = new BitSet();
        for (Group side : boundaries().all()) {
            sides.set(
                    side.number(),
                    groups.isEmpty()
                            || groups.contains(side.name())
                            || groups.contains(Integer.toString(side.number())));
        }
        return sides;
    }

    @Override
    public List<Piece> split(int ranks) {
        return IntStream.range(0, ranks)
                .<Piece>mapToObj(rank -> new BoxPiece(box, rank, ranks))
                .toList();
    }
}
