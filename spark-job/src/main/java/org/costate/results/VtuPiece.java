package org.costate.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.mesh.CellType;
import org.costate.part.Part;
import org.costate.space.DisplayField.Places;

/** The owned cells of a part as a VTK unstructured grid. Arrays are in base 64, so that the file is valid XML. */
final class VtuPiece {
    /** The bytes that are encoded at a time. A multiple of three needs no padding. */
    private static final int PIECE = 3 << 14;

    private final Part part;
    private final int degree;
    private final OutputStream out;

    VtuPiece(Part part, OutputStream out) {
        this.part = part;
        this.degree = part.cells().degree();
        this.out = out;
    }

    /** If any field has values at the nodes of each cell, every cell gets points of its own, so that jumps show. */
    void write(List<VtuArray> arrays) throws IOException {
        int cells = part.ownedCellCount();
        boolean separate = arrays.stream().anyMatch(array -> array.places() == Places.CELL_NODES);
        int[] cellNodes = separate ? listed(upTo(cells * part.cells().stride())) : new int[0];
        int[] nodes = listed(part.cells().nodes());
        // The nodes of owned cells come first in a part.
        int[] points = separate ? nodes : upTo(IntStream.of(nodes).max().orElse(-1) + 1);
        text(Solution.opening("UnstructuredGrid") + "<UnstructuredGrid>\n");
        text("<Piece NumberOfPoints=\"" + points.length + "\" NumberOfCells=\"" + cells + "\">\n<Points>\n");
        array("Float64", "Points", 3, padded(part.cells().coordinates(), part.dimension(), 3, points));
        text("</Points>\n");
        writeCells(separate ? upTo(nodes.length) : nodes);
        text("<PointData>\n");
        for (VtuArray array : arrays) {
            if (!array.onCells()) {
                writeField(array, array.places() == Places.NODES ? points : cellNodes);
            }
        }
        text("</PointData>\n<CellData>\n");
        for (VtuArray array : arrays) {
            if (array.onCells()) {
                writeField(array, upTo(cells));
            }
        }
        int[] ranks = new int[cells];
        Arrays.fill(ranks, part.rank());
        writeIntegers(VtuArray.partitionName(arrays), ranks);
        text("</CellData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n");
    }

    /** The owned cells' entries of a table, without those that a cell with fewer nodes leaves unused. */
    private int[] listed(int[] table) {
        int stride = part.cells().stride();
        int[] entries = Arrays.copyOf(table, part.ownedCellCount() * stride);
        int count = 0;
        for (int cell = 0; cell < part.ownedCellCount(); cell++) {
            int length = part.type(cell).nodeCount(degree);
            if (count < cell * stride) {
                System.arraycopy(table, cell * stride, entries, count, length);
            }
            count += length;
        }
        return count == entries.length ? entries : Arrays.copyOf(entries, count);
    }

    private void writeCells(int[] connectivity) throws IOException {
        int[] offsets = new int[part.ownedCellCount()];
        ByteBuffer types = buffer(offsets.length);
        for (int cell = 0, end = 0; cell < offsets.length; cell++) {
            end += part.type(cell).nodeCount(degree);
            offsets[cell] = end;
            types.put((byte) vtkType(part.type(cell)));
        }
        text("<Cells>\n");
        writeIntegers("connectivity", connectivity);
        writeIntegers("offsets", offsets);
        array("UInt8", "types", 1, types);
        text("</Cells>\n");
    }

    private void writeField(VtuArray array, int[] places) throws IOException {
        int components = array.components();
        array("Float64", array.name(), components, padded(array.values(), array.width(), components, places));
    }

    private void writeIntegers(String name, int[] values) throws IOException {
        ByteBuffer bytes = buffer((long) Integer.BYTES * values.length);
        bytes.asIntBuffer().put(values);
        array("Int32", name, 1, bytes.position(bytes.limit()));
    }

    private static int[] upTo(int count) {
        return IntStream.range(0, count).toArray();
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

    private static ByteBuffer padded(double[] values, int width, int components, int[] places) {
        ByteBuffer bytes = buffer((long) Double.BYTES * components * places.length);
        double[] wide = new double[components * places.length];
        for (int point = 0; point < places.length; point++) {
            System.arraycopy(values, places[point] * width, wide, point * components, width);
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
        byte[] encoded = new byte[Math.min(PIECE, bytes.limit() + 2) / 3 * 4];
        for (int from = 0; from < bytes.limit(); from += PIECE) {
            byte[] piece = new byte[Math.min(PIECE, bytes.limit() - from)];
            bytes.get(piece);
            out.write(encoded, 0, Base64.getEncoder().encode(piece, encoded));
        }
        text("</DataArray>\n");
    }

    private void text(String text) throws IOException {
        out.write(text.getBytes(UTF_8));
    }
}
