package org.costate.results;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.apache.hadoop.conf.Configuration;
import org.costate.comm.Threads;
import org.costate.gmsh.MixedCube;
import org.costate.mesh.Box;
import org.costate.part.MeshSource;
import org.costate.part.Part;
import org.costate.part.Piece;
import org.costate.space.DisplayField;
import org.costate.space.DisplayField.Places;
import org.costate.storage.Folder;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Opens the files with VTK's own reader and with meshio, from Debian's packages. */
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

    /** Prints the largest error of u, and of w less the cell's value of the field "partition", and the volume. */
    private static final String CHECK_JUMPS = """
            import sys
            from vtkmodules.vtkCommonCore import reference, vtkObject
            from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
            from vtkmodules.vtkIOXML import vtkXMLPUnstructuredGridReader
            reader, sizes, degree = vtkXMLPUnstructuredGridReader(), vtkCellSizeFilter(), int(sys.argv[2])
            reader.SetFileName(sys.argv[1] + "/solution.pvtu")
            sizes.SetInputConnection(reader.GetOutputPort())
            reader.Update()
            vtkObject.GlobalWarningDisplayOff()
            sizes.Update()
            grid, error, volume = sizes.GetOutput(), 0, 0
            assert grid.GetCellData().GetArray("partition_").GetRange() == (0, 2)
            for c in range(grid.GetNumberOfCells()):
                cell = grid.GetCell(c)
                x, weights = [0.0] * 3, [0.0] * cell.GetNumberOfPoints()
                cell.EvaluateLocation(reference(0), [0.1, 0.2, 0.35], x, weights)
                for name, jump in ("u", 0), ("w", grid.GetCellData().GetArray("partition").GetValue(c)):
                    values = grid.GetPointData().GetArray(name)
                    value = sum(w * values.GetValue(cell.GetPointId(k)) for k, w in enumerate(weights))
                    error = max(error, abs(value - jump - (x[0] + 2 * x[1] + 5 * x[2]) ** degree))
                # VTK 9.1 gives a triquadratic hexahedron a warning and no volume. Ours are cubes.
                size = cell.GetLength2() ** 1.5 / 27 ** 0.5 if cell.GetCellType() == 29 else None
                volume += size or grid.GetCellData().GetArray("Volume").GetValue(c)
            print(error, volume)
            """;

    /** Prints the largest error at the points of all pieces, and the number of cells. */
    private static final String CHECK_MESHIO = """
            import glob, meshio, sys
            error, cells = 0, 0
            for piece in glob.glob(sys.argv[1] + "/solution/*.vtu"):
                mesh = meshio.read(piece)
                exact = (mesh.points @ [1, 2, 5]) ** int(sys.argv[3])
                error = max(error, abs(mesh.point_data[sys.argv[2]].reshape(len(exact), -1)[:, 0] - exact).max())
                cells += sum(len(block.data) for block in mesh.cells)
            print(error, cells)
            """;

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void vtkSeesJumpsOnTetrahedraPrismsAndHexahedra(int degree, @TempDir Path out) throws Exception {
        Python.assumeModules("vtkmodules, meshio");
        List<Piece> pieces = MeshSource.of(MixedCube.mesh(2)).split(3);
        RunDirectory directory = new RunDirectory(Folder.at(out.toUri(), Configuration::new));
        ToDoubleFunction<double[]> smooth = x -> Math.pow(x[0] + 2 * x[1] + 5 * x[2], degree);
        ToDoubleFunction<double[]> jump = centre -> Math.sin(centre[0] + 7 * centre[1] + 31 * centre[2]);
        new Threads(3).call(comm -> {
            Part part = pieces.get(comm.rank()).expand(1, degree);
            List<DisplayField> fields = List.of(
                    SampledFields.state(part, "u", Places.NODES, (x, centre) -> smooth.applyAsDouble(x)),
                    SampledFields.state(part, "partition", Places.CELLS, (x, centre) -> jump.applyAsDouble(centre)),
                    SampledFields.state(
                            part,
                            "w",
                            Places.CELL_NODES,
                            (x, centre) -> smooth.applyAsDouble(x) + jump.applyAsDouble(centre)));
            Solution.write(directory, part, VtuArray.of(fields), comm);
            return true;
        });
        assertPrints(Python.run(CHECK_JUMPS, out.toString(), Integer.toString(degree)), 0, 1);
        assertPrints(
                Python.run(CHECK_MESHIO, out.toString(), "u", Integer.toString(degree)),
                0,
                8 * MixedCube.mesh(2).cellCount());
    }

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
        Python.assumeModules("vtkmodules, meshio");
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
        assertPrints(Python.run(CHECK, out.toString(), NAME, Integer.toString(degree)), 0, 2);
        assertPrints(
                Python.run(CHECK_MESHIO, out.toString(), NAME, Integer.toString(degree)),
                0,
                Math.scalb((double) MeshSource.of(box).cellCount(), dimension));
    }

    private static void assertPrints(String printed, double... expected) {
        assertThat(printed).matches("\\S+ \\S+");
        assertThat(Arrays.stream(printed.split(" ", -1))
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .containsExactly(expected, within(1e-9));
    }

    /** A vector field whose first component is (x + 2y + 5z)^degree. */
    private static VtuArray polynomial(Part part, int degree) {
        int width = part.dimension();
        double[] values = new double[part.nodeCount() * width];
        for (int node = 0; node < part.nodeCount(); node++) {
            double sum = 0;
            for (int axis = 0; axis < width; axis++) {
                sum += (1 + axis * axis) * part.coordinate(node, axis);
            }
            values[node * width] = Math.pow(sum, degree);
        }
        return new VtuArray(NAME, width, Places.NODES, values);
    }
}
