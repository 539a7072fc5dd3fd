package org.costate.meshfile;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.mesh.CellType;
import org.jspecify.annotations.Nullable;

/** The shape of an element in a file, which has the first {@code nodeCount} nodes of that shape. */
public record ElementKind(CellType shape, int nodeCount) {
    /** The end of a message about an element that cannot be read. */
    public static final String UNSUPPORTED =
            " is not supported: use lines, triangles, quadrilaterals, tetrahedra, prisms or hexahedra, of order 1 or 2";

    private static final List<ElementKind> ALL = Arrays.stream(CellType.values())
            .flatMap(shape -> IntStream.of(
                            shape.vertexCount(), shape.vertexCount() + shape.edgeCount(), shape.nodeCount(2))
                    .distinct()
                    .mapToObj(count -> new ElementKind(shape, count)))
            .toList();

    /** The linear, serendipity or quadratic element of this shape with so many nodes, or null. */
    public static @Nullable ElementKind find(CellType shape, long nodeCount) {
        for (ElementKind kind : ALL) {
            if (kind.shape == shape && kind.nodeCount == nodeCount) {
                return kind;
            }
        }
        return null;
    }

    /** The element of this dimension with so many nodes, or null. No two shapes of one dimension have a count in common. */
    public static @Nullable ElementKind find(int dimension, int nodeCount) {
        return ALL.stream()
                .filter(kind -> kind.shape.dimension() == dimension && kind.nodeCount == nodeCount)
                .findFirst()
                .orElse(null);
    }
}
