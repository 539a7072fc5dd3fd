package org.costate.results;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.costate.comm.Threads;
import org.costate.mesh.Box;
import org.costate.part.MeshSource;
import org.costate.part.Part;
import org.costate.part.Piece;
import org.costate.storage.Folder;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Opens the files with VTK's own reader, from Debian's python3-vtk9. */
class SolutionIT {
    private static final String NAME = "</script><b>&\"";

    /** Prints the largest error of VTK's interpolation inside the cells, and the sum of their signed sizes. */
    private static final String CHECK = """
            import math, sys, xml.dom.minidom
            from vtkmodules.vtkCommonCore import reference, vtkMath
            from vtkmodules.vtkIOXML import vtkXMLPUnstructuredGridReader
            folder, name, degree = sys.argv[1], sys.argv[2], int(sys.argv[3])
            xml.dom.minidom.parse(folder + "/solution/part-00000.vtu")
            reader = vtkXMLPUnstructuredGridReader()
            reader.SetFileName(folder + "/solution.pvtu")
            reader.Update()
            grid, error, size = reader.GetOutput(), 0, 0
            values = grid.GetPointData().GetArray(name)
            def place(cell, point):
                x, weights = [0.0] * 3, [0.0] * cell.GetNumberOfPoints()
                cell.EvaluateLocation(reference(0), point, x, weights)
                return x, weights
            for c in range(grid.GetNumberOfCells()):
                cell = grid.GetCell(c)
                x, weights = place(cell, [0.1, 0.2, 0.35])
                value = sum(w * values.GetComponent(cell.GetPointId(k), 0) for k, w in enumerate(weights))
                error = max(error, abs(value - (x[0] + 2 * x[1] + 5 * x[2]) ** degree))
                d, origin, axes = cell.GetCellDimension(), place(cell, [0, 0, 0])[0], [[1, 0, 0], [0, 1, 0], [0, 0, 1]]
                edges = [[a - b for a, b in zip(place(cell, axis)[0], origin)] for axis in axes[:d]] + axes[d:]
                simplex = cell.GetCellType() in (5, 10, 22, 24)
                size += vtkMath.Determinant3x3(*edges) / (math.factorial(d) if simplex else 1)
            print(error, size)
            """;

    @ParameterizedTest
    @CsvSource({
        "1,false,2",
        "2,false,2",
        "2,true,2",
        "3,false,2",
        "3,true,2",
        "1,false,1",
        "2,true,1",
        "3,false,1",
        "3,true,1"
    })
    void vtkInterpolatesAPolynomialExactly(int dimension, boolean tensor, int degree, @TempDir Path out)
            throws Exception {
        assumeTrue(python("import vtkmodules").isEmpty(), "python3-vtk9 is not installed");
        Box box = new Box(
                Arrays.copyOf(new double[] {2, 1, 1}, dimension),
                Arrays.copyOf(new int[] {2, 2, 1}, dimension),
                tensor);
        List<Piece> pieces = MeshSource.of(box).split(3);
        RunDirectory directory = new RunDirectory(Folder.at(out.toUri(), Configuration::new));
        new Threads(3).call(comm -> {
            Part part = pieces.get(comm.rank()).expand(1, degree);
            Solution.write(directory, part, List.of(polynomial(part, degree)), comm);
            return true;
        });
        String printed = python(CHECK, out.toString(), NAME, Integer.toString(degree));
        assertThat(printed).matches("\\S+ \\S+");
        assertThat(Arrays.stream(printed.split(" ", -1))
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .containsExactly(new double[] {0, 2}, within(1e-9));
    }

    /** A vector field whose first component is (x + 2y + 5z)^degree. */
    private static PointArray polynomial(Part part, int degree) {
        int width = part.dimension();
        double[] values = new double[part.nodeCount() * width];
        for (int node = 0; node < part.nodeCount(); node++) {
            double sum = 0;
            for (int axis = 0; axis < width; axis++) {
                sum += (1 + axis * axis) * part.coordinate(node, axis);
            }
            values[node * width] = Math.pow(sum, degree);
        }
        return new PointArray(NAME, width, values);
    }

    private static String python(String script, String... arguments) throws IOException, InterruptedException {
        ProcessBuilder builder = new ProcessBuilder("/usr/bin/python3", "-c", script).redirectErrorStream(true);
        builder.command().addAll(List.of(arguments));
        Process process = builder.start();
        String printed = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        process.waitFor();
        return printed.strip();
    }
}
