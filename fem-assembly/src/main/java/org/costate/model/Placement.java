package org.costate.model;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import org.costate.form.Field;
import org.costate.form.Integral;
import org.costate.form.Source;
import org.costate.input.InputException;
import org.costate.part.MeshSource;

/** Refuses a group that the mesh lacks, and a control that is used only where it cannot act. */
record Placement(Model model, MeshSource mesh) {
    void check() {
        List<String> boundaries = mesh.boundaries().keys();
        List<String> regions = mesh.regions().keys();
        model.mentions().forEach(mention -> mention.check(boundaries, regions));
        model.dirichlet().stream().filter(Model.Dirichlet::isControlled).forEach(this::checkNotOverruled);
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

    private void checkNotOverruled(Model.Dirichlet controlled) {
        BitSet left = mesh.extent(true, controlled.on());
        model.dirichlet().stream()
                .filter(other -> other.state() == controlled.state() && !other.isControlled())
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
        List<Integral> integrals = new ArrayList<>(model.lagrangian().integrals());
        model.outputs().forEach(output -> integrals.addAll(output.formula().integrals()));
        if (integrals.stream()
                .anyMatch(i -> !i.measure().boundary() && i.integrand().dependsOn(field::owns))) {
            throw name(field)
                    .error("the control \"" + field.name() + "\" lives on a boundary, so it cannot be integrated with"
                            + " dx; use ds(" + String.join(", ", control.on()) + ")");
        }
    }

    private void checkReached(Model.Control control, boolean onBoundary) {
        Field field = control.field();
        BitSet home = mesh.extent(onBoundary, control.on());
        List<Integral> uses = Stream.concat(
                        Stream.of(model.equations()),
                        model.constraints().stream().map(Model.Constraint::value))
                .flatMap(form -> form.integrals().stream())
                .filter(integral -> integral.integrand().dependsOn(field::owns))
                .toList();
        boolean apart = uses.stream()
                .map(Integral::measure)
                .allMatch(measure -> measure.boundary() == onBoundary
                        && !home.intersects(mesh.extent(onBoundary, measure.groups())));
        if (!uses.isEmpty() && apart && !model.isImposed(field)) {
            throw name(field)
                    .error("the control \"" + field.name() + "\" affects nothing: it is zero outside "
                            + String.join(", ", control.on()) + ", and the weak form integrates it only elsewhere");
        }
    }

    private Source name(Field control) {
        return model.source().controls().get(control.index()).name();
    }
}
