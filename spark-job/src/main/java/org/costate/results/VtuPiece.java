package org.costate.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Base64;
import java.util.List;
import org.costate.mesh.CellType;
import org.costate.part.Part;

/** The owned cells of a part as a VTK unstructured grid. Arrays are in base 64, so that the file is valid XML. */
final class VtuPiece {
    private final Part part;
    private final int degree;
    private final OutputStream out;

    VtuPiece(Part part, OutputStream out) {
        this.part = part;
        this.degree = part.cells().degree();
        this.out = out;
    }

    void write(List<PointArray> arrays) throws IOException {
        int cells = part.ownedCellCount();
        ByteBuffer connectivity =
                buffer((long) Integer.BYTES * cells * part.cells().stride());
        ByteBuffer offsets = buffer((long) Integer.BYTES * cells);
        ByteBuffer types = buffer(cells);
        ByteBuffer partition = buffer((long) Integer.BYTES * cells);
        // The nodes of owned cells come first in a part.
        int points = 0;
        int end = 0;
        for (int cell = 0; cell < cells; cell++) {
            int count = part.type(cell).nodeCount(degree);
            for (int k = 0; k < count; k++) {
                connectivity.putInt(part.node(cell, k));
                points = Math.max(points, part.node(cell, k) + 1);
            }
            end += count;
            offsets.putInt(end);
            types.put((byte) vtkType(part.type(cell)));
            partition.putInt(part.rank());
        }
        text(Solution.opening("UnstructuredGrid") + "<UnstructuredGrid>\n");
        text("<Piece NumberOfPoints=\"" + points + "\" NumberOfCells=\"" + cells + "\">\n<Points>\n");
        array("Float64", "Points", 3, padded(part.cells().coordinates(), part.dimension(), 3, points));
        text("</Points>\n<Cells>\n");
        array("Int32", "connectivity", 1, connectivity);
        array("Int32", "offsets", 1, offsets);
        array("UInt8", "types", 1, types);
        text("</Cells>\n<PointData>\n");
        for (PointArray array : arrays) {
            int components = array.components();
            array("Float64", array.name(), components, padded(array.values(), array.width(), components, points));
        }
        text("</PointData>\n<CellData>\n");
        array("Int32", "partition", 1, partition);
        text("</CellData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n");
    }

    private int vtkType(CellType type) {
        boolean linear = degree == 1;
        return switch (type) {
            case POINT -> 1;
            case LINE -> linear ? 3 : 21;
            case TRIANGLE -> linear ? 5 : 22;
            case QUADRILATERAL -> linear ? 9 : 28;
            case TETRAHEDRON -> linear ? 10 : 24;
            case HEXAHEDRON -> linear ? 12 : 29;
            // The Lagrange wedge, of either degree. VTK 9.1 and 9.7 orient the plain wedge (13) in opposite ways, and
            // 9.1 gives the biquadratic one (32) a sixth of its volume.
            case PRISM -> 73;
        };
    }

    private static ByteBuffer padded(double[] values, int width, int components, int points) {
        ByteBuffer bytes = buffer((long) Double.BYTES * components * points);
        double[] wide = new double[components * points];
        for (int point = 0; point < points; point++) {
            System.arraycopy(values, point * width, wide, point * components, width);
        }
        bytes.asDoubleBuffer().put(wide);
        return bytes.position(bytes.limit());
    }

    /** A buffer that starts with room for its length. */
    private static ByteBuffer buffer(long bytes) {
        return ByteBuffer.allocate(Math.toIntExact(Long.BYTES + bytes))
                .order(ByteOrder.LITTLE_ENDIAN)
                .putLong(0);
    }

    private void array(String type, String name, int components, ByteBuffer bytes) throws IOException {
        text("<DataArray " + Solution.attributes(type, name, components) + " format=\"binary\">");
        bytes.putLong(0, bytes.position() - Long.BYTES).flip();
        ByteBuffer encoded = Base64.getEncoder().encode(bytes);
        out.write(encoded.array(), encoded.arrayOffset(), encoded.limit());
        text("</DataArray>\n");
    }

    private void text(String text) throws IOException {
        out.write(text.getBytes(UTF_8));
    }
}
