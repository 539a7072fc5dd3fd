package org.costate.abaqus;

import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.costate.mesh.CellType;
import org.costate.meshfile.ElementKind;
import org.jspecify.annotations.Nullable;

/** The shapes of Abaqus's elements, which their names tell, and the labels of their faces. */
final class ElementTypes {
    private static final Pattern SOLID = Pattern.compile(
            "(?:C3D|DC3D|DCC3D|AC3D|EC3D|EMC3D|FC3D|F3D(?=[68])|Q3D|QC3D|COH3D|GK3D|SC|CSS)([0-9]{1,2})[A-Z]*");
    private static final Pattern FACE = Pattern.compile(
            "(?:CPS|CPE|CPEG|CAX|CGAX|DC2D|DCC2D|DCAX|DCCAX|AC2D|ACAX|EMC2D|COH2D|COHAX|M3D|R3D|SFM3D|DS|STRI|S)([0-9])[A-Z0-9]*");
    private static final Pattern LINE = Pattern.compile("(?:T2D|T3D|DC1D|DCC1D|AC1D|R2D|RB2D|RB3D|RAX)([23])[A-Z]*");
    private static final Pattern BEAM = Pattern.compile("(?:B|PIPE)[23]([123])[A-Z]*");
    private static final Pattern CONNECTOR =
            Pattern.compile("(?:MASS|ROTARYI|HEATCAP|SPRING|DASHPOT|CONN[23]D|DCOUP[23]D|GAP|DGAP|JOINTC).*");

    /** The side of the {@link CellType} that S1, S2 and so on stand for. */
    private static final Map<CellType, List<Integer>> SIDES = Map.of(
            CellType.TRIANGLE, List.of(0, 1, 2),
            CellType.QUADRILATERAL, List.of(0, 1, 2, 3),
            CellType.TETRAHEDRON, List.of(3, 0, 1, 2),
            CellType.PRISM, List.of(0, 1, 2, 3, 4),
            CellType.HEXAHEDRON, List.of(4, 5, 2, 1, 3, 0));

    private ElementTypes() {}

    /** The element that a type is, or null. Its nodes are in the order of the shape, but for the middle of a line. */
    static @Nullable ElementKind kind(String type) {
        List<Pattern> byDimension = List.of(LINE, FACE, SOLID);
        for (int dimension = 1; dimension <= 3; dimension++) {
            Matcher name = byDimension.get(dimension - 1).matcher(type);
            // The faces of C3D27 are in another order, and CAXA has several planes of nodes.
            if (name.matches() && !name.group(1).equals("27") && !name.group(1).equals("18")) {
                return ElementKind.find(dimension, Integer.parseInt(name.group(1)));
            }
        }
        Matcher beam = BEAM.matcher(type);
        return beam.matches() ? ElementKind.find(CellType.LINE, beam.group(1).equals("2") ? 3 : 2) : null;
    }

    /** Whether a type joins or weights nodes, and fills no part of the domain. */
    static boolean isConnector(String type) {
        return CONNECTOR.matcher(type).matches();
    }

    static boolean isAxisymmetric(String type) {
        return type.contains("AX");
    }

    /** The side that a label such as S2, or E2 on a shell, names; or -1. */
    static int side(CellType shape, String label) {
        if (shape == CellType.LINE) {
            return List.of("END1", "END2").indexOf(label);
        }
        List<Integer> sides = SIDES.getOrDefault(shape, List.of());
        boolean lettered =
                label.length() == 2 && (label.charAt(0) == 'S' || (label.charAt(0) == 'E' && shape.dimension() == 2));
        int face = lettered ? label.charAt(1) - '1' : -1;
        return face >= 0 && face < sides.size() ? sides.get(face) : -1;
    }
}
