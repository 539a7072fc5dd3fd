package org.costate.gmsh;

import org.costate.input.InputException;
import org.costate.mesh.Mesh;
import org.costate.part.MeshSource;
import org.costate.part.Piece;

/** A target for Jazzer: any bytes are either refused as bad input, or are a mesh that can be split and refined. */
public final class GmshFuzzer {
    private GmshFuzzer() {}

    public static void fuzzerTestOneInput(byte[] data) {
        Mesh mesh;
        try {
            mesh = Fixtures.read(data);
        } catch (InputException refused) {
            return;
        }
        checkUsable(mesh);
    }

    public static void checkUsable(Mesh mesh) {
        long cells = 0;
        for (Piece piece : MeshSource.of(mesh).split(3)) {
            cells += piece.expand(1, 2).ownedCellCount();
        }
        if (!(mesh.volume() > 0 && Double.isFinite(mesh.volume())) || cells != mesh.cellCount() << mesh.dimension()) {
            throw new AssertionError("accepted a mesh of volume " + mesh.volume() + " with " + cells + " children");
        }
    }
}
