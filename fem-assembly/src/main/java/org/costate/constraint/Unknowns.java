package org.costate.constraint;

import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.costate.form.Field;
import org.costate.form.Op;
import org.costate.form.Scalar;
import org.costate.form.Slot;
import org.costate.model.Model;
import org.costate.space.NodalExpressions;
import org.costate.space.Numbering;
import org.costate.space.Projection;
import org.costate.space.Space;

/** The free states and the controls of a space, with their first guess. */
public final class Unknowns {
    private final Space space;
    private final DirichletNodes dirichlet;
    private final Numbering states;
    private final Numbering controls;
    private final AffineConstraints constraints;
    private final double[] counts;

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
        states = number(field -> field.kind() == Slot.Kind.STATE).projected(dirichlet.projectors());
        controls = number(field -> field.kind() == Slot.Kind.CONTROL);
        counts = space.comm().sum(new double[] {
            states.layout().ownedEntries() - states.projection().removed(),
            controls.layout().ownedEntries()
        });
        double[][] kept = space.fields().stream().map(this::untouchedValues).toArray(double[][]::new);
        constraints = new AffineConstraints(space, dirichlet, states, controls, kept, time);
        constraints.requireFinite(
                nodal(new double[states.layout().ownedEntries()], interpolateControls(Unknowns::boundedGuess)));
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

    /** Collective: a new numbering of only some of the states. */
    public Numbering states(List<Field> some) {
        return number(some::contains).projected(dirichlet.projectors());
    }

    public Numbering controls() {
        return controls;
    }

    public AffineConstraints constraints() {
        return constraints;
    }

    /** From the control unknowns to the controls' own nodes. */
    public ControlMap controlMap() {
        return constraints.controlMap();
    }

    /** Collective: the nodal arrays of all fields. */
    public double[][] nodal(double[] state, double[] control) {
        return constraints.nodal(state, control);
    }

    /** The free state unknowns on all ranks, without the prescribed directions of a vector. */
    public long stateCount() {
        return (long) counts[0];
    }

    public long controlCount() {
        return (long) counts[1];
    }

    /** Collective: the scalar controls that are constant in time, by name and in the case's order. */
    public Map<String, Double> scalars(double[] control) {
        double[] local = controls.layout().local(control);
        Map<String, Double> scalars = new LinkedHashMap<>();
        for (Field field : space.fields()) {
            for (int c = 0; field.isReal() && space.model().inTime(field).isEmpty() && c < field.components(); c++) {
                scalars.put(field.name(c), local[controls.layout().offset(controls.point(space.index(field), c))]);
            }
        }
        return scalars;
    }

    /** Collective: the user's first guess of the free states. */
    public double[] initialStates() {
        return states.pick(initialNodal());
    }

    /** Collective: the nodal arrays of the states' first guess, at Dirichlet nodes too. */
    public double[][] initialNodal() {
        double[][] nodal = space.zeros();
        for (Model.State state : space.model().states()) {
            Field field = state.field();
            NodalExpressions.write(space, field, state.initial(), space.nodes(field), nodal[field.index()]);
        }
        return nodal;
    }

    /** Collective: one expression of each control, such as its first guess or a bound, as a vector of controls. */
    public double[] interpolateControls(Function<Model.Control, List<Scalar>> expression) {
        return interpolateControls(expression, 0);
    }

    /** Collective: likewise at some time. */
    public double[] interpolateControls(Function<Model.Control, List<Scalar>> expression, double time) {
        double[][] nodal = space.zeros();
        for (Model.Control control : space.model().controls()) {
            Field field = control.field();
            NodalExpressions.write(
                    space, field, expression.apply(control), space.nodes(field), time, nodal[space.index(field)]);
        }
        return controls.pick(nodal);
    }

    private Numbering number(Predicate<Field> chosen) {
        BitSet[] free = new BitSet[space.fields().size()];
        for (int f = 0; f < free.length; f++) {
            Field field = space.fields().get(f);
            free[f] = chosen.test(field) ? unconstrained(field) : new BitSet();
            free[f].andNot(untouched[f]);
        }
        return Numbering.of(space, free, true);
    }

    private BitSet unconstrained(Field field) {
        BitSet nodes = space.nodes(field);
        if (space.coarsening(field) > 0) {
            nodes.and(space.fromCarriers(field).sourcesOf(nodes));
        }
        nodes.andNot(
                field.kind() == Slot.Kind.STATE
                        ? dirichlet.fixed(field)
                        : new OverruledControls(space, dirichlet).nodes(field));
        return nodes;
    }

    /** A nodal array, without the directions that Dirichlet tables prescribe. */
    private double[] untouchedValues(Field field) {
        Model model = space.model();
        double[] values = space.zeros(field);
        if (!space.comm().any(!untouched(field).isEmpty())) {
            return values;
        }
        boolean state = field.kind() == Slot.Kind.STATE;
        List<Scalar> guess = state
                ? model.untouchedValue(field.index())
                : boundedGuess(model.controls().get(field.index()));
        NodalExpressions.write(space, field, guess, untouched(field), values);
        if (state) {
            dirichlet
                    .projectors()
                    .get(field.index())
                    .forEach((node, block) -> Projection.multiply(
                            block, field.width(), values, node * field.width(), 1, new double[field.width()]));
        }
        return values;
    }

    /** A control's first guess, moved within its bounds as a method would move it. */
    private static List<Scalar> boundedGuess(Model.Control control) {
        return IntStream.range(0, control.field().components())
                .mapToObj(c -> Scalar.apply(
                        Op.MAX,
                        control.lower().get(c),
                        Scalar.apply(
                                Op.MIN,
                                control.upper().get(c),
                                control.initial().get(c))))
                .toList();
    }
}
