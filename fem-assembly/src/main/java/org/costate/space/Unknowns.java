package org.costate.space;

import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.costate.form.Field;
import org.costate.form.Scalar;
import org.costate.form.Slot;
import org.costate.model.Model;

/** The free states and the controls of a space. Nodal values are the fixed values + the free states + T · controls. */
public final class Unknowns {
    private final Space space;
    private final DirichletNodes dirichlet;
    private final Numbering states;
    private final Numbering controls;
    private final ControlMap controlMap;
    private final double[][] fixed;

    /** Collective. Dirichlet values are those at the given time. */
    public Unknowns(Space space, double time) {
        this.space = space;
        dirichlet = new DirichletNodes(space);
        states = number(Slot.Kind.STATE);
        controls = number(Slot.Kind.CONTROL);
        controlMap = new ControlMap(space, dirichlet, controls, time);
        fixed = dirichlet.values(time);
        dirichlet.requireFinite(fixed);
    }

    public Space space() {
        return space;
    }

    public DirichletNodes dirichlet() {
        return dirichlet;
    }

    public Numbering states() {
        return states;
    }

    public Numbering controls() {
        return controls;
    }

    public ControlMap controlMap() {
        return controlMap;
    }

    /** Collective: the nodal arrays of all fields. */
    public double[][] nodal(double[] state, double[] control) {
        double[][] nodal = Arrays.stream(fixed).map(double[]::clone).toArray(double[][]::new);
        states.addToNodes(states.layout().local(state), nodal);
        controlMap.addToNodes(control, nodal);
        return nodal;
    }

    /** Collective: the scalar controls by name, in the case's order. */
    public Map<String, Double> scalars(double[] control) {
        double[] local = controls.layout().local(control);
        Map<String, Double> scalars = new LinkedHashMap<>();
        for (Field field : space.fields()) {
            if (field.degree() == 0) {
                scalars.put(field.name(), local[controls.layout().offset(controls.point(space.index(field), 0))]);
            }
        }
        return scalars;
    }

    /** The user's first guess of the free states. */
    public double[] initialStates() {
        double[][] nodal = space.zeros();
        for (Model.State state : space.model().states()) {
            Field field = state.field();
            NodalExpressions.write(
                    space,
                    state.initial(),
                    space.nodes(field),
                    0,
                    nodal[field.index()],
                    space.model().source().states().get(field.index()).name().place());
        }
        return states.pick(nodal);
    }

    /** One expression of each control, such as its first guess or a bound, as a vector of controls. */
    public double[] interpolateControls(Function<Model.Control, List<Scalar>> expression) {
        double[][] nodal = space.zeros();
        for (Model.Control control : space.model().controls()) {
            Field field = control.field();
            NodalExpressions.write(
                    space,
                    expression.apply(control),
                    space.nodes(field),
                    0,
                    nodal[space.index(field)],
                    space.model().source().controls().get(field.index()).name().place());
        }
        return controls.pick(nodal);
    }

    private Numbering number(Slot.Kind kind) {
        BitSet[] free = new BitSet[space.fields().size()];
        for (int f = 0; f < free.length; f++) {
            Field field = space.fields().get(f);
            free[f] = field.kind() == kind ? space.nodes(field) : new BitSet();
            if (field.degree() > 0 && space.coarsening(field) > 0) {
                free[f] = space.interpolation(field.degree(), space.coarsening(field))
                        .carriersAmong(free[f]);
            }
            free[f].andNot(dirichlet.fixed(f));
            free[f].andNot(dirichlet.controlled(f));
        }
        return Numbering.of(space, free, true);
    }
}
