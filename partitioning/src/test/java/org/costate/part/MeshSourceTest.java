package org.costate.part;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.gmsh.Fixtures;
import org.costate.input.InputException;
import org.costate.input.Place;
import org.costate.mesh.Box;
import org.costate.mesh.CellType;
import org.costate.mesh.Facet;
import org.costate.mesh.Jacobians;
import org.costate.mesh.Limits;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MeshSourceTest {
    private static final Place PLACE = Place.of("case.toml", 3);

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aBoxHasItsVolumeItsNodesAndItsSidesExactlyInPlace(boolean tensor) {
        double[] size = {0.3, 0.7, 1.1};
        Part part = MeshSource.of(new Box(size, new int[] {3, 2, 1}, tensor))
                .split(1)
                .get(0)
                .expand(1, 2);
        assertThat(IntStream.range(0, part.cellCount())
                        .mapToDouble(new Jacobians(part.cells())::volume)
                        .sum())
                .isCloseTo(0.3 * 0.7 * 1.1, within(1e-15));
        assertThat(part.nodeCount()).isEqualTo(13 * 9 * 5);
        List<String> sides = List.of("left", "right", "bottom", "top", "back", "front");
        CellType type = part.type(0);
        for (int side = 0; side < sides.size(); side++) {
            int[] facets = part.boundaries().members(List.of(sides.get(side)));
            assertThat(facets).hasSize(new int[] {8, 12, 24}[side / 2] * (tensor ? 1 : 2));
            for (int facet : facets) {
                for (int k = 0; k < type.facetType(side).nodeCount(2); k++) {
                    int node = part.node(Facet.cell(facet), type.facetNode(Facet.side(facet), k));
                    assertThat(part.coordinate(node, side / 2)).isEqualTo(side % 2 * size[side / 2]);
                }
            }
        }
    }

    @Test
    void theTetrahedraOfARefinedBoxAreThoseOfAFinerBox() {
        Part part = MeshSource.of(cube(1, false)).split(1).get(0).expand(2, 1);
        for (int cell = 0; cell < part.cellCount(); cell++) {
            double squares = 0;
            for (int i = 0; i < 6 * 3; i++) {
                squares += Math.pow(
                        part.coordinate(part.node(cell, CellType.TETRAHEDRON.edgeVertex(i / 3, 0)), i % 3)
                                - part.coordinate(part.node(cell, CellType.TETRAHEDRON.edgeVertex(i / 3, 1)), i % 3),
                        2);
            }
            assertThat(squares).isEqualTo((1 + 1 + 1 + 2 + 2 + 3) / 16.0);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3, 5, 7, 8, 13})
    void thePartsOfABoxAreEqualAndCompact(int ranks) {
        double mean = 12.0 * 12 * 12 / ranks;
        double side = Math.cbrt(mean);
        for (Piece piece : MeshSource.of(cube(12, true)).split(ranks)) {
            Part part = piece.expand(0, 1);
            assertThat((double) part.ownedCellCount()).isCloseTo(mean, within(1.0));
            assertThat((double) part.cellCount()).isLessThan(1.1 * Math.pow(side + 2, 3));
        }
    }

    @Test
    void whatIsSentForALargeBoxIsSmall() throws IOException {
        assertThat(serialised(MeshSource.of(cube(400, true)).split(64).get(9))).hasSizeLessThan(1000);
    }

    @Test
    void piecesAndPartsOfFilesCanBeSent() throws IOException {
        Piece piece = MeshSource.of(Fixtures.ring("tetrahedron10")).split(2).get(1);
        assertThat(serialised(piece).length).isLessThan(serialised(piece.expand(2, 2)).length / 5);
    }

    @Test
    void refusesTooManyCellsBeforeMakingAny() {
        MeshSource.of(cube(2, true)).checkRefinement(10, PLACE);
        refuses(
                () -> MeshSource.of(cube(64, true)).checkRefinement(6, PLACE),
                "case.toml:3: mesh.refine is 6",
                "0 to 5");
        refuses(() -> MeshSource.of(cube(1, true)).checkRefinement(Integer.MAX_VALUE, PLACE), "0 to 10");
        refuses(() -> MeshSource.of(cube(1, true)).checkRefinement(-1, PLACE), "0 to 10");
        refuses(() -> MeshSource.of(cube(Integer.MAX_VALUE, false)).checkRefinement(0, PLACE), "before refinement");
        refuses(() -> MeshSource.of(cube(2, true)).split(2).get(0).expand(10, 1), "more partitions");
        refuses(() -> Limits.checkHeap(Long.MAX_VALUE, PLACE, "these", "use fewer"), "the heap has");
    }

    private static Box cube(int cells, boolean tensor) {
        return new Box(new double[] {1, 1, 1}, new int[] {cells, cells, cells}, tensor);
    }

    private static void refuses(Runnable action, String... words) {
        assertThatExceptionOfType(InputException.class).isThrownBy(action::run).withMessageContainingAll(words);
    }

    private static byte[] serialised(Object value) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(value);
        }
        return bytes.toByteArray();
    }
}
