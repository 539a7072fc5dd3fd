package org.costate.model;

import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import org.costate.form.Field;
import org.costate.form.Integral;
import org.costate.form.Measure;
import org.costate.input.InputException;
import org.costate.part.MeshSource;

/** Refuses a group that the mesh lacks, and a control that is used only where it cannot act. */
record Placement(Model model, MeshSource mesh) {
    void check() {
        List<String> boundaries = mesh.boundaries().keys();
        List<String> regions = mesh.regions().keys();
        List<String> lower = Stream.concat(mesh.curves().keys().stream(), mesh.points().keys().stream())
                .toList();
        model.mentions().forEach(mention -> mention.check(boundaries, regions, lower));
        model.dirichlet().stream()
                .filter(table -> table.isControlled() && isOnBoundaries(table))
                .forEach(this::checkNotOverruled);
        for (Model.Control control : model.controls()) {
            boolean onBoundary = control.on().stream().noneMatch(regions::contains);
            if (!control.on().isEmpty() && onBoundary) {
                checkNotInCells(control);
            }
            if (!control.on().isEmpty()
                    && control.on().stream().noneMatch((onBoundary ? regions : boundaries)::contains)) {
                checkReached(control, onBoundary);
            }
        }
    }

    /** Whether a table holds on the whole of some boundaries, and nowhere else. */
    private boolean isOnBoundaries(Model.Dirichlet table) {
        return table.at().isEmpty()
                && table.where() == null
                && table.on().stream().allMatch(mesh.boundaries()::has)
                && (!table.on().isEmpty()
                        || model.states().get(table.state()).on().isEmpty());
    }

    private void checkNotOverruled(Model.Dirichlet controlled) {
        BitSet left = mesh.extent(true, controlled.on());
        model.dirichlet().stream()
                .filter(other -> other.state() == controlled.state() && !other.isControlled() && isOnBoundaries(other))
                .filter(other -> other.part() == Model.Dirichlet.Part.WHOLE
                        || (other.part() == controlled.part() && other.component() == controlled.component()))
                .forEach(fixed -> left.andNot(mesh.extent(true, fixed.on())));
        if (left.isEmpty()) {
            throw new InputException(
                    controlled.place(),
                    "the control affects nothing here: a fixed value wins over a control, in whichever order, and"
                            + " fixed values cover all of this boundary. Give their tables an \"on\" that leaves it out");
        }
    }

    private void checkNotInCells(Model.Control control) {
        Field field = control.field();
        if (model.integrals().stream()
                .map(Model.Written::integral)
                .anyMatch(
                        i -> i.measure().is(Measure.Kind.CELLS) && i.integrand().dependsOn(field::owns))) {
            throw model.declaration(field)
                    .error("the control \"" + field.name() + "\" lives on a boundary, so it cannot be integrated with"
                            + " dx; use ds(" + String.join(", ", control.on()) + ")");
        }
    }

    private void checkReached(Model.Control control, boolean onBoundary) {
        Field field = control.field();
        BitSet home = mesh.extent(onBoundary, control.on());
        List<Integral> uses = Stream.concat(
                        model.equations().integrals().stream(),
                        model.constraints().stream().flatMap(constraint -> constraint.value().integrals().stream()))
                .filter(integral -> integral.integrand().dependsOn(field::owns))
                .toList();
        boolean apart = uses.stream()
                .map(Integral::measure)
                .allMatch(measure -> measure.is(onBoundary ? Measure.Kind.BOUNDARY : Measure.Kind.CELLS)
                        && !home.intersects(mesh.extent(onBoundary, measure.groups())));
        if (!uses.isEmpty() && apart && !model.isImposed(field)) {
            throw model.declaration(field)
                    .error("the control \"" + field.name() + "\" affects nothing: it is zero outside "
                            + String.join(", ", control.on()) + ", and the weak form integrates it only elsewhere");
        }
    }
}
