package org.costate.results;

import java.util.List;
import java.util.Locale;
import org.apache.commons.text.StringEscapeUtils;
import org.costate.comm.Communicator;
import org.costate.part.Part;
import org.costate.storage.Folder;

/** Fields for ParaView: NAME.pvtu, and a piece in NAME/ from each rank that owns cells. */
public final class Solution {
    private Solution() {}

    /** Writes {@code solution.pvtu}. Collective. */
    public static void write(RunDirectory directory, Part part, List<VtuArray> arrays, Communicator comm) {
        write(directory.folder(), RunDirectory.SOLUTION, part, arrays, comm);
    }

    static void write(Folder folder, String name, Part part, List<VtuArray> arrays, Communicator comm) {
        if (part.ownedCellCount() > 0) {
            folder.write(piece(name, part.rank()), out -> new VtuPiece(part, out).write(arrays));
        }
        long[][] cells = comm.allGather(new long[] {part.ownedCellCount()});
        if (comm.rank() == 0) {
            folder.write(name + ".pvtu", index(name, arrays, cells));
        }
    }

    private static String index(String name, List<VtuArray> arrays, long[][] cells) {
        StringBuilder xml = new StringBuilder(opening("PUnstructuredGrid"));
        xml.append("<PUnstructuredGrid GhostLevel=\"0\">\n<PPoints>\n")
                .append(declaration("Float64", "Points", 3))
                .append("</PPoints>\n<PPointData>\n");
        arrays.stream().filter(array -> !array.onCells()).forEach(array -> xml.append(declaration(array)));
        xml.append("</PPointData>\n<PCellData>\n");
        arrays.stream().filter(VtuArray::onCells).forEach(array -> xml.append(declaration(array)));
        xml.append(declaration("Int32", VtuArray.partitionName(arrays), 1)).append("</PCellData>\n");
        for (int rank = 0; rank < cells.length; rank++) {
            if (cells[rank][0] > 0) {
                xml.append("<Piece Source=\"").append(piece(name, rank)).append("\"/>\n");
            }
        }
        return xml.append("</PUnstructuredGrid>\n</VTKFile>\n").toString();
    }

    private static String piece(String name, int rank) {
        return String.format(Locale.ROOT, "%s/part-%05d.vtu", name, rank);
    }

    private static String declaration(VtuArray array) {
        return declaration("Float64", array.name(), array.components());
    }

    private static String declaration(String type, String name, int components) {
        return "<PDataArray " + attributes(type, name, components) + "/>\n";
    }

    /** meshio refuses a later version, which would differ only for Lagrange hexahedra. */
    static String opening(String type) {
        return "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<VTKFile type=\"" + type
                + "\" version=\"1.0\" byte_order=\"LittleEndian\" header_type=\"UInt64\">\n";
    }

    static String attributes(String type, String name, int components) {
        return "type=\"" + type + "\" Name=\"" + StringEscapeUtils.escapeXml10(name) + "\" NumberOfComponents=\""
                + components + "\"";
    }
}
