package org.costate.space;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.costate.data.Boxes;
import org.costate.data.GivenData;
import org.costate.form.Field;
import org.costate.model.CaseDefinition;
import org.costate.part.Part;

/** Makes a case's given fields ready on one rank. */
final class GivenFields {
    private GivenFields() {}

    /** Collective. Returns the nodal array of each that has an element. The sources are of those from runs. Random fields are zero
     * until they are drawn. */
    static List<double[]> prepare(Space space, List<ForeignField> sources) {
        CaseDefinition definition = space.model().source();
        Iterator<ForeignField> runs = sources.iterator();
        List<double[]> nodal = new ArrayList<>();
        space.model().given().stream()
                .filter(field -> definition.isRandomField(field.slot(0)))
                .forEach(field -> nodal.add(new double[space.storedAt(field).size()]));
        for (CaseDefinition.Given given : definition.given()) {
            GivenData data = given.data();
            if (data != null && given.isReadAtPoints()) {
                // A later space, such as that of a moved mesh, finds the run's values supplied.
                if (given.fromRun() && runs.hasNext()) {
                    data.supply(runs.next().whole(space.comm()));
                }
                data.expect(
                        box(space.part()),
                        definition.time() == null ? 0 : definition.time().end());
                continue;
            }
            Field field = space.model().given().get(nodal.size());
            nodal.add(
                    given.fromRun()
                            ? runs.next().sampledOn(space.mesh(), space.storedAt(field), given.name())
                            : sampled(space, field, Objects.requireNonNull(data)));
        }
        return nodal;
    }

    private static double[] sampled(Space space, Field field, GivenData data) {
        DofMap dofs = space.storedAt(field);
        double[] values = new double[dofs.size() * field.width()];
        dofs.nodes(space.mesh().reach()).stream().forEach(node -> {
            double[] position = dofs.position(node);
            for (int c = 0; c < field.width(); c++) {
                values[node * field.width() + c] = data.valueAt(c, position);
            }
        });
        return values;
    }

    /** A part without cells gets a point. */
    private static double[] box(Part part) {
        double[] coordinates = part.cells().coordinates();
        return Boxes.around(
                part.dimension(), coordinates.length > 0 ? coordinates : Arrays.copyOf(coordinates, part.dimension()));
    }
}
