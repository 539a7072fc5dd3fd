package org.costate.assembly;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.costate.form.Field;
import org.costate.form.Form;
import org.costate.form.Scalar;
import org.costate.form.Slot;
import org.costate.model.Model;
import org.costate.space.DirichletNodes;
import org.costate.space.LagrangeInterpolation;
import org.costate.space.Numbering;
import org.costate.space.Space;
import org.costate.space.Unknowns;

/**
 * Finds the nodes that a case can determine. A state's node must have an equation and stand in one. A control's must
 * stand in the equations, the objective, a constraint, a Dirichlet value or a start.
 */
public final class ActiveNodes {
    private final Domains domains;
    private final Space space;
    private final Model model;
    private final DirichletNodes dirichlet;

    private ActiveNodes(Domains domains) {
        this.domains = domains;
        space = domains.space();
        model = space.model();
        dirichlet = new DirichletNodes(space);
    }

    /** Collective: the unknowns of a case, which are its active nodes. Dirichlet values are those at the given time. */
    public static Unknowns unknowns(Domains domains, double time) {
        return new ActiveNodes(domains).unknowns(time);
    }

    private Unknowns unknowns(double time) {
        BitSet[] active = new BitSet[space.fields().size()];
        for (Field field : space.fields()) {
            active[space.index(field)] = field.kind() == Slot.Kind.STATE
                    ? ofState(field)
                    : field.degree() == 0 ? space.nodes(field) : ofControl(field, active);
        }
        return new Unknowns(space, dirichlet, active, time);
    }

    private BitSet ofState(Field field) {
        BitSet active = onAnyRank(field, TermSupport.nodes(domains, model.equations(), field, field::owns));
        refuseLoadsOutside(field, active);
        active.and(onAnyRank(field, tested(model.equations(), field)));
        return active;
    }

    /** Leaving out an equation that has a load, but not its state, would solve another problem. */
    private void refuseLoadsOutside(Field field, BitSet present) {
        BitSet outside = space.nodes(field);
        outside.andNot(present);
        dirichlet.tables().stream()
                .filter(table -> table.source().state() == field.index())
                .forEach(table -> outside.andNot(table.all()));
        if (!space.comm().any(!outside.isEmpty())) {
            return;
        }
        Form loads = model.equations()
                .map(scalar -> scalar.substitute(slot -> slot.is(Slot.Kind.STATE) ? Scalar.ZERO : Scalar.of(slot)));
        outside.and(onAnyRank(field, tested(loads, field)));
        if (space.comm().any(!outside.isEmpty())) {
            throw model.source()
                    .equations()
                    .error("the equation of \"" + field.name() + "\" has a source on " + Whereabouts.of(space, outside)
                            + ", where no term holds \"" + field.name()
                            + "\" to balance it. Integrate the source only where the state is solved for");
        }
    }

    private BitSet tested(Form form, Field field) {
        return TermSupport.nodes(
                domains, form, field, slot -> slot.is(Slot.Kind.TEST) && slot.index() == field.index());
    }

    private BitSet ofControl(Field field, BitSet[] activeStates) {
        List<Form> forms = new ArrayList<>(List.of(model.equations(), model.objective()));
        model.constraints().forEach(constraint -> forms.add(constraint.value()));
        BitSet used = new BitSet();
        forms.forEach(form -> used.or(TermSupport.nodes(domains, form, field, field::owns)));
        dirichlet.tables().stream()
                .filter(table -> table.source().value().stream().anyMatch(value -> value.involves(field)))
                .forEach(table -> used.or(table.governed()));
        model.states().stream()
                .filter(state -> state.start().stream().anyMatch(value -> value.involves(field)))
                .forEach(state -> used.or(activeStates[state.field().index()]));
        LagrangeInterpolation interpolation = space.interpolation(field.degree(), space.coarsening(field));
        BitSet masters = new BitSet();
        used.stream().forEach(node -> {
            for (int term = interpolation.start(node); term < interpolation.start(node + 1); term++) {
                masters.set(interpolation.masterDof(term));
            }
        });
        return onAnyRank(field, masters);
    }

    /** Collective: the nodes of a field that some rank has marked. */
    private BitSet onAnyRank(Field field, BitSet marked) {
        BitSet all = space.nodes(field);
        marked.and(all);
        if (!space.comm().any(!marked.equals(all))) {
            return all;
        }
        int f = space.index(field);
        BitSet[] nodes = space.fields().stream().map(other -> new BitSet()).toArray(BitSet[]::new);
        nodes[f] = all;
        Numbering numbering = Numbering.of(space, nodes, true);
        double[][] marks = space.zeros();
        marked.stream().forEach(node -> marks[f][node * field.components()] = 1);
        double[] counts = numbering.spread(numbering.sum(marks))[f];
        BitSet union = new BitSet();
        all.stream().filter(node -> counts[node * field.components()] > 0).forEach(union::set);
        return union;
    }
}
