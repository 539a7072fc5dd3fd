package org.costate.time.step;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.costate.form.Field;
import org.costate.input.Place;
import org.costate.model.Affine;
import org.costate.model.Model;
import org.costate.space.DirichletNodes;
import org.costate.time.term.StateNodes;

/** The initial and the Dirichlet conditions. Where both apply, at the start, the Dirichlet value wins. */
final class Conditions {
    private final Stencil stencil;
    private final List<Imposed> starts = new ArrayList<>();
    private final List<Imposed> boundaries = new ArrayList<>();
    private final boolean[] algebraic;

    Conditions(StateNodes nodes, Stencil stencil) {
        this.stencil = stencil;
        Model model = nodes.space().model();
        algebraic = new boolean[model.states().size()];
        for (Model.State state : model.states()) {
            Field field = state.field();
            algebraic[field.index()] = model.timeOrder(field.index()) == 0;
            BitSet free = nodes.space().nodes(field);
            for (DirichletNodes.Table table : nodes.unknowns().dirichlet().tables()) {
                Model.Dirichlet source = table.source();
                if (source.state() == field.index()) {
                    boundaries.add(new Imposed(nodes, field, table.governed(), source.value(), source.place()));
                    free.andNot(table.governed());
                }
            }
            Place place = model.source().states().get(field.index()).name().place();
            BitSet untouched = nodes.unknowns().untouched(field);
            List<Affine> kept = model.untouchedValue(field.index()).stream()
                    .map(value -> new Affine(value, List.of()))
                    .toList();
            free.andNot(untouched);
            starts.add(new Imposed(nodes, field, untouched, kept, place));
            starts.add(new Imposed(nodes, field, free, state.start(), place));
        }
    }

    /** Overwrites what is imposed on a level. Without the fixed part, that is the derivative along the controls. */
    void write(int level, double[][] controls, boolean withFixedPart, double[] full) {
        if (level == 0) {
            starts.forEach(start -> start.write(0, controls, withFixedPart, full));
        }
        boundaries.forEach(boundary -> boundary.write(time(boundary, level), controls, withFixedPart, full));
    }

    /** Adds the transposed derivative of {@link #write} to the controls' nodal arrays. */
    void pull(int level, double[] full, double[][] gradient) {
        if (level == 0) {
            starts.forEach(start -> start.pull(0, full, gradient));
        }
        boundaries.forEach(boundary -> boundary.pull(time(boundary, level), full, gradient));
    }

    /** The one value of a state without a time derivative belongs to the time at which the step evaluates the form. */
    private double time(Imposed boundary, int level) {
        return level > 0 && algebraic[boundary.state()] ? stencil.formTime(level - 1) : stencil.time(level);
    }
}
