package org.costate.space;

import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.costate.form.Field;
import org.costate.form.Op;
import org.costate.form.Scalar;
import org.costate.form.Slot;
import org.costate.input.Place;
import org.costate.linalg.Vectors;
import org.costate.model.Model;

/**
 * The free states and the controls of a space. Nodal values are the fixed values + the free states + T · controls. The
 * fixed values are the Dirichlet data, and the first guess at nodes that no term touches.
 */
public final class Unknowns {
    private final Space space;
    private final DirichletNodes dirichlet;
    private final Numbering states;
    private final Numbering controls;
    private final ControlMap controlMap;
    private final double[][] fixed;

    /** By field, the nodes that would be unknowns if a term touched them. */
    private final BitSet[] untouched;

    /**
     * Collective.
     *
     * @param active by field, the nodes that terms touch, on which all ranks agree
     * @param time that of the Dirichlet values
     */
    public Unknowns(Space space, DirichletNodes dirichlet, BitSet[] active, double time) {
        this.space = space;
        this.dirichlet = dirichlet;
        untouched = space.fields().stream().map(this::unconstrained).toArray(BitSet[]::new);
        for (int f = 0; f < active.length; f++) {
            untouched[f].andNot(active[f]);
        }
        states = number(Slot.Kind.STATE);
        controls = number(Slot.Kind.CONTROL);
        controlMap = new ControlMap(space, dirichlet, controls, time);
        fixed = dirichlet.values(time);
        dirichlet.requireFinite(fixed);
        space.fields().stream()
                .filter(field -> !untouched(field).isEmpty())
                .forEach(field -> Vectors.add(fixed[space.index(field)], 1, untouchedValues(field)));
    }

    /** The nodes of a field that keep their first guess, because no term touches them. */
    public BitSet untouched(Field field) {
        return untouched[space.index(field)];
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
        return states.pick(initialNodal());
    }

    /** The nodal arrays of the states' first guess, at Dirichlet nodes too. */
    public double[][] initialNodal() {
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
        return nodal;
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
            free[f] = field.kind() == kind ? unconstrained(field) : new BitSet();
            free[f].andNot(untouched[f]);
        }
        return Numbering.of(space, free, true);
    }

    private BitSet unconstrained(Field field) {
        BitSet nodes = space.nodes(field);
        if (field.degree() > 0 && space.coarsening(field) > 0) {
            nodes = space.interpolation(field.degree(), space.coarsening(field)).carriersAmong(nodes);
        }
        nodes.andNot(dirichlet.fixed(space.index(field)));
        nodes.andNot(dirichlet.controlled(space.index(field)));
        return nodes;
    }

    /** A nodal array. A control's first guess is moved within its bounds, as that of an unknown would be. */
    private double[] untouchedValues(Field field) {
        Model model = space.model();
        double[] values = space.zeros(field);
        if (field.kind() == Slot.Kind.STATE) {
            Place place = model.source().states().get(field.index()).name().place();
            NodalExpressions.write(space, model.untouchedValue(field.index()), untouched(field), 0, values, place);
            return values;
        }
        Model.Control control = model.controls().get(field.index());
        List<Scalar> bounded = IntStream.range(0, field.components())
                .mapToObj(c -> Scalar.apply(
                        Op.MAX,
                        control.lower().get(c),
                        Scalar.apply(
                                Op.MIN,
                                control.upper().get(c),
                                control.initial().get(c))))
                .toList();
        Place place = model.source().controls().get(field.index()).name().place();
        NodalExpressions.write(space, bounded, untouched(field), 0, values, place);
        return space.interpolation(field.degree(), space.coarsening(field)).apply(values, field.components());
    }
}
