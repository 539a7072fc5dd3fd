package org.costate.meshes;

import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.costate.files.Location;

/** The formats that can be read. */
enum MeshFormat {
    GMSH("\\$(MeshFormat|Comments|NOD).*", "msh"),
    VTU("<.*<VTKFile.*|<VTKFile.*", "p?vtu"),
    XDMF("<.*<Xdmf.*|<Xdmf.*", "xdmf|xmf"),
    ABAQUS("\\*.*", "inp"),
    SU2("%.*\\bNDIME\\s*=.*|N(DIME|ZONE)\\s*=.*", "su2");

    private final Pattern start;
    private final Pattern name;

    MeshFormat(String start, String extensions) {
        this.start = Pattern.compile("(?s)(?:\u00EF\u00BB\u00BF)?\\s*+(?:" + start + ")");
        this.name = Pattern.compile("(?is).*\\.(" + extensions + ")(\\.gz)?");
    }

    /** By the first bytes of a file, as Latin-1, or failing that by its name. */
    static MeshFormat of(String head, Location file) {
        if (head.startsWith("\u00FF\u00FE") || head.startsWith("\u00FE\u00FF")) {
            throw file.error("the file is in UTF-16: save it as UTF-8");
        }
        return Stream.of(values())
                .filter(format -> format.start.matcher(head).matches())
                .findFirst()
                .or(() -> Stream.of(values())
                        .filter(format -> format.name.matcher(file.name()).matches())
                        .findFirst())
                .orElseThrow(
                        () -> file.error("this is not a mesh in Gmsh's, Abaqus's or SU2's format, in XDMF or in VTU. "
                                + advice(file.name())));
    }

    private static String advice(String name) {
        return switch (name.substring(name.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT)) {
            case "geo", "step", "stp", "iges", "igs", "brep" -> "Mesh this geometry with: gmsh -3 FILE -o mesh.msh";
            case "unv" -> "Export it again in one of those, or as .med for meshio convert FILE mesh.vtu";
            case "bdf", "nas" -> "Convert it with: gmsh FILE -save -o mesh.msh";
            case "h5", "hdf5" -> "Name the .xdmf file that describes it";
            default -> "Convert it with: meshio convert FILE mesh.vtu";
        };
    }
}
