package org.costate.results;

import static org.costate.storage.Column.Type.INT;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.costate.assembly.Discretisation;
import org.costate.linalg.Vectors;
import org.costate.problem.Iterate;
import org.costate.space.DisplayField;
import org.costate.space.NodalColumn;
import org.costate.space.NodalTable;
import org.costate.storage.Column.Constant;
import org.costate.storage.Folder;
import org.costate.uncertainty.Posterior;

/** The Laplace approximation in {@code uncertainty/}. Every method is collective. */
public record Uncertainty(Discretisation discretisation, Iterate optimum, Posterior.Gaussian posterior) {
    private static final String VECTOR = "vector";

    public void writeTo(RunDirectory directory, int dimension) {
        Folder folder = directory.uncertainty();
        int rank = discretisation.problem().comm().rank();
        FieldRows variance = new FieldRows(dimension, "control", List.of());
        add(variance, List.of(), posterior.variance());
        variance.writeTo(folder.folder("variance"), rank);
        FieldRows vectors = new FieldRows(dimension, "control", pair(0));
        StringBuilder values = new StringBuilder("pair,eigenvalue\n");
        for (int k = 0; k < posterior.eigenvalues().length; k++) {
            add(vectors, pair(k), posterior.eigenvectors().get(k));
            values.append(k).append(',').append(posterior.eigenvalues()[k]).append('\n');
        }
        vectors.writeTo(folder.folder("eigenvectors"), rank);
        if (rank == 0) {
            folder.write("eigenvalues.csv", values.toString());
        }
    }

    /** The arrays of a solution, and each control field's variance as NAME_variance. */
    public List<VtuArray> beside(List<VtuArray> solution) {
        List<VtuArray> arrays = new ArrayList<>(solution);
        Set<String> taken = new HashSet<>(solution.stream().map(VtuArray::name).toList());
        List<DisplayField> fields = discretisation.iterates().fields(withControls(posterior.variance()));
        // A node whose value is fixed has that value in both, and no variance.
        List<DisplayField> fixed = discretisation.iterates().fields(withControls(new double[optimum.control().length]));
        for (int i = 0; i < fields.size(); i++) {
            DisplayField field = fields.get(i);
            if (field.role() == NodalColumn.Role.CONTROL) {
                String name = field.field();
                do {
                    name += "_variance";
                } while (!taken.add(name));
                arrays.add(new VtuArray(
                        name,
                        field.width(),
                        field.places(),
                        Vectors.plus(field.values(), -1, fixed.get(i).values())));
            }
        }
        return arrays;
    }

    private void add(FieldRows rows, List<Constant> leading, double[] vector) {
        NodalTable table = discretisation.iterates().table(optimum.withExtras(Map.of(VECTOR, vector)));
        table.columns().stream()
                .filter(column -> column.role() == NodalColumn.Role.EXTRA)
                .forEach(column -> rows.addField(leading, table, column));
        table.inTime().stream()
                .filter(control -> control.extra().equals(VECTOR))
                .forEach(control -> rows.addInTime(leading, control));
        Map<String, Double> scalars = discretisation.quantities().scalars(withControls(vector));
        if (discretisation.problem().comm().rank() == 0) {
            ScalarControl.of(scalars).forEach(control -> rows.addScalars(leading, control));
        }
    }

    private Iterate withControls(double[] control) {
        return new Iterate(optimum.state(), control, optimum.multiplier(), optimum.constraintMultipliers(), Map.of());
    }

    private static List<Constant> pair(int number) {
        return List.of(new Constant("pair", INT, number));
    }
}
