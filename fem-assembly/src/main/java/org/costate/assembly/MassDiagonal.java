package org.costate.assembly;

import java.util.Arrays;
import java.util.List;
import org.costate.element.Geometry;
import org.costate.element.Lanes;
import org.costate.form.Field;
import org.costate.form.Measure;
import org.costate.form.Scalar;
import org.costate.form.SecondPartial;
import org.costate.space.Space;

/** The diagonal of a state's mass matrix, without the matrix. */
public final class MassDiagonal {
    private MassDiagonal() {}

    /** Adds this rank's share of ∫ φ_i² to every component of a nodal array. */
    public static void add(Domains domains, Field field, double[] nodal) {
        Space space = domains.space();
        for (IntegrationPatch patch : domains.patches(new Measure(false, List.of()))) {
            Geometry geometry =
                    domains.geometry(patch, List.of(new SecondPartial(field.slot(0), field.slot(0), Scalar.ONE)));
            double[][] tensor = geometry.rule().tensor(field.degree(), 0, field.degree(), 0, false);
            double[][] measures = new double[geometry.rule().size()][];
            double[][] entry = Lanes.rows(1);
            int count = patch.type().nodeCount(field.degree());
            for (int[] batch : patch.batches()) {
                geometry.load(batch);
                Arrays.setAll(measures, geometry::measure);
                for (int k = 0; k < count; k++) {
                    Lanes.combine(tensor, k * count + k, measures, entry, batch.length);
                    for (int c = 0; c < field.components(); c++) {
                        new Connectivity(space, field.slot(c), geometry.rule()).add(batch, k, entry[0], nodal);
                    }
                }
            }
        }
    }
}
