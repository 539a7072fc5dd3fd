package org.costate.given;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.costate.data.Boxes;
import org.costate.data.Interpolant;
import org.costate.data.MeshFunction;
import org.costate.data.Remembered;
import org.costate.files.Location;
import org.costate.files.TextFiles;
import org.costate.gmsh.GmshReader;
import org.costate.mesh.CellValues;
import org.costate.mesh.ListedField;
import org.costate.table.TableFile;
import org.costate.vtu.VtuField;
import org.costate.vtu.VtuFile;

/**
 * A field that was read from a file, whose content tells its format.
 *
 * @param axes as in {@link org.costate.data.GivenData.Header}
 * @param continuous false for values in cells
 */
public record GivenFile(Interpolant interpolant, List<Integer> axes, int width, boolean continuous) {
    /** A mesh is flat if it is thinner than this share of its width, which allows for single precision. */
    private static final double FLAT = 1e-6;

    /**
     * What a case asks of a file.
     *
     * @param fields a column for each component, or else one array
     */
    public record Request(Location file, List<String> fields, int dimension, boolean timed, Consumer<String> notes) {
        void note(String text) {
            notes.accept(file + ": " + text);
        }
    }

    public static GivenFile read(Request request) {
        Location file = request.file();
        try {
            if (VtuFile.recognises(file)) {
                return onMesh(request, VtuField.read(file, array(request)));
            }
            String signature = file.isDirectory() ? "" : TextFiles.signature(file);
            boolean gzip = signature.startsWith("\037\213");
            if (signature.matches("\\$Mes|\\$Com|\357\273\277\\$")
                    || (gzip && file.name().contains(".msh"))) {
                try (InputStream in = file.open()) {
                    return onMesh(request, GmshReader.readField(in, file.toString(), array(request)));
                }
            }
            if (gzip || signature.matches("(?s)# vt|.HDF|CDF.|.NUM")) {
                throw file.error("this format cannot be read. Save the data as a table of text or Parquet, as .vtu,"
                        + " or as Gmsh's .msh");
            }
        } catch (IOException e) {
            throw file.unreadable(e);
        }
        return GivenTable.read(request, GivenTable.MOST_SENT);
    }

    private static String array(Request request) {
        if (request.fields().size() > 1) {
            throw request.file().error("field must name one array of this file. A list is for the columns of a table");
        }
        return request.fields().get(0);
    }

    private static GivenFile onMesh(Request request, ListedField field) {
        int dimension = request.dimension();
        double[] box = Boxes.around(3, field.points());
        for (int axis = dimension; axis < 3; axis++) {
            if (Boxes.span(box, axis) > FLAT * Boxes.widest(box, 3)) {
                throw request.file()
                        .error("its mesh extends along " + "xyz".charAt(axis) + ", but the case's mesh is " + dimension
                                + "D. Save a slice that lies along " + (dimension == 1 ? "x" : "x and y"));
            }
        }
        // These formats give every vector three components.
        int width = field.width() == 3 ? dimension : field.width();
        List<Integer> axes = IntStream.range(0, dimension).boxed().toList();
        if (field.dimension() != dimension) {
            return scattered(request, field, axes, width);
        }
        CellValues all = field.cellValues();
        double[] values = firstColumns(request, all.values(), all.width(), width);
        MeshFunction function = new MeshFunction(
                new CellValues(all.cells(), all.degree(), width, values),
                all.cells().degree());
        return new GivenFile(field.isOnCells() ? function : new Remembered(function), axes, width, !field.isOnCells());
    }

    /** Data on a surface, on curves or at points have no cells that could hold a point of the case's mesh. */
    private static GivenFile scattered(Request request, ListedField field, List<Integer> axes, int width) {
        double[] samples = field.samples();
        int stride = 3 + field.width();
        if (samples.length == 0 || samples.length / stride > TableFile.MOST_ROWS) {
            throw request.file()
                    .error("\"" + array(request) + "\" must have finite values at 1 to " + TableFile.MOST_ROWS
                            + " points");
        }
        Samples rows = new Samples(request.file(), axes, width);
        for (int at = 0; at < samples.length; at += stride) {
            double[] row = Arrays.copyOfRange(samples, at, at + axes.size() + width);
            System.arraycopy(samples, at + 3, row, axes.size(), width);
            rows.add(row, 0);
        }
        return new GivenFile(rows.interpolant(), axes, width, true);
    }

    private static double[] firstColumns(Request request, double[] values, int from, int to) {
        if (IntStream.range(0, values.length).anyMatch(at -> at % from >= to && Math.abs(values[at]) > 0)) {
            request.note("only " + to + " of the " + from + " components of \"" + array(request)
                    + "\" are used, because the mesh is " + to + "D");
        }
        double[] kept = new double[values.length / from * to];
        Arrays.setAll(kept, at -> values[at / to * from + at % to]);
        return kept;
    }
}
