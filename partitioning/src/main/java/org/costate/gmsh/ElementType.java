package org.costate.gmsh;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.costate.mesh.CellType;
import org.costate.meshfile.ElementKind;
import org.costate.meshfile.Tokens;

/** The element types of the file that can be read, with their nodes' order. */
@SuppressWarnings("ImmutableEnumChecker") // The table never leaves this class.
enum ElementType {
    POINT(15, CellType.POINT, 1),
    LINE2(1, CellType.LINE, 2),
    LINE3(8, CellType.LINE, 3),
    TRIANGLE3(2, CellType.TRIANGLE, 3),
    TRIANGLE6(9, CellType.TRIANGLE, 6),
    QUADRILATERAL4(3, CellType.QUADRILATERAL, 4),
    QUADRILATERAL8(16, CellType.QUADRILATERAL, 8),
    QUADRILATERAL9(10, CellType.QUADRILATERAL, 9),
    TETRAHEDRON4(4, CellType.TETRAHEDRON, 4),
    TETRAHEDRON10(11, CellType.TETRAHEDRON, 10),
    HEXAHEDRON8(5, CellType.HEXAHEDRON, 8),
    HEXAHEDRON20(17, CellType.HEXAHEDRON, 20),
    HEXAHEDRON27(12, CellType.HEXAHEDRON, 27),
    PRISM6(6, CellType.PRISM, 6),
    PRISM15(18, CellType.PRISM, 15),
    PRISM18(13, CellType.PRISM, 18);

    private static final ElementType[] ALL = values();
    private static final Map<Integer, String> LACKING = Map.ofEntries(
            Map.entry(7, "a pyramid"),
            Map.entry(14, "a pyramid"),
            Map.entry(19, "a pyramid"),
            Map.entry(26, "a line of order 3"),
            Map.entry(27, "a line of order 4"),
            Map.entry(28, "a line of order 5"),
            Map.entry(20, "a triangle of order 3"),
            Map.entry(21, "a triangle of order 3"),
            Map.entry(23, "a triangle of order 4"),
            Map.entry(25, "a triangle of order 5"),
            Map.entry(36, "a quadrilateral of order 3"),
            Map.entry(37, "a quadrilateral of order 4"),
            Map.entry(29, "a tetrahedron of order 3"),
            Map.entry(30, "a tetrahedron of order 4"),
            Map.entry(31, "a tetrahedron of order 5"),
            Map.entry(92, "a hexahedron of order 3"),
            Map.entry(93, "a hexahedron of order 4"),
            Map.entry(90, "a prism of order 3"),
            Map.entry(91, "a prism of order 4"));

    private final int code;
    private final CellType shape;
    private final ElementKind kind;
    private final int[] positions;

    ElementType(int code, CellType shape, int nodeCount) {
        this.code = code;
        this.shape = shape;
        this.kind = new ElementKind(shape, nodeCount);
        int[] order = switch (shape) {
            case TETRAHEDRON -> new int[] {0, 1, 2, 3, 4, 5, 6, 7, 9, 8};
            case HEXAHEDRON ->
                new int[] {
                    0, 1, 2, 3, 4, 5, 6, 7, 8, 11, 16, 9, 17, 10, 18, 19, 12, 15, 13, 14, 24, 22, 20, 21, 23, 25, 26
                };
            case PRISM -> new int[] {0, 1, 2, 3, 4, 5, 6, 8, 12, 7, 13, 14, 9, 11, 10, 15, 17, 16};
            default -> IntStream.range(0, nodeCount).toArray();
        };
        this.positions = IntStream.of(order).limit(nodeCount).toArray();
    }

    static ElementType of(int code, Tokens tokens) {
        for (ElementType type : ALL) {
            if (type.code == code) {
                return type;
            }
        }
        throw tokens.error("element type " + code + (LACKING.containsKey(code) ? ", " + LACKING.get(code) + "," : "")
                + ElementKind.UNSUPPORTED);
    }

    /** The type that has all the nodes of a cell of some degree. */
    static ElementType of(CellType shape, int degree) {
        return Arrays.stream(ALL)
                .filter(type -> type.shape == shape && type.nodeCount() == shape.nodeCount(degree))
                .findFirst()
                .orElseThrow();
    }

    int code() {
        return code;
    }

    CellType shape() {
        return shape;
    }

    ElementKind kind() {
        return kind;
    }

    int nodeCount() {
        return positions.length;
    }

    /** Which node of the {@link CellType} the file lists in place {@code k}. */
    int position(int k) {
        return positions[k];
    }
}
