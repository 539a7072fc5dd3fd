package org.costate.space;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.costate.comm.Communicator;
import org.costate.element.Derivative;
import org.costate.form.Field;
import org.costate.form.Slot;
import org.costate.model.Model;
import org.costate.part.Part;

/**
 * The fields of a model on one rank's part. Fields are indexed with the states first and the controls after them. A
 * nodal array has a place for every node of the part, whatever the field's degree, but holds values only at the field's
 * own nodes in owned cells. It belongs to the rank's thread.
 */
public final class Space {
    private final Model model;
    private final Part part;
    private final Communicator comm;
    private final List<double[]> given;
    private final List<Field> fields = new ArrayList<>();
    private final List<Support> supports = new ArrayList<>();
    private final Map<Integer, LagrangeInterpolation> interpolations = new HashMap<>();
    private final Support everywhere;
    private final int nodeCount;

    /** Each given field is a nodal array with values at all nodes of the owned cells. */
    public Space(Model model, Part part, Communicator comm, List<double[]> given) {
        if (given.size() != model.given().size()) {
            throw new IllegalArgumentException(model.given().size() + " given fields are needed, not " + given.size());
        }
        this.model = model;
        this.part = part;
        this.comm = comm;
        this.given = given;
        everywhere = Support.of(part, List.of(), true);
        for (Model.State state : model.states()) {
            fields.add(state.field());
            supports.add(everywhere);
        }
        for (Model.Control control : model.controls()) {
            fields.add(control.field());
            boolean inVolume = model.equations().integrals().stream()
                    .anyMatch(i -> !i.measure().boundary() && i.integrand().dependsOn(control.field()::owns));
            supports.add(Support.of(part, control.on(), inVolume));
        }
        int last = -1;
        for (int cell = 0; cell < part.ownedCellCount(); cell++) {
            for (int k = part.type(cell).nodeCount(part.cells().degree()) - 1; k >= 0; k--) {
                last = Math.max(last, part.node(cell, k));
            }
        }
        nodeCount = last + 1;
    }

    public Model model() {
        return model;
    }

    public Part part() {
        return part;
    }

    public Communicator comm() {
        return comm;
    }

    public List<Field> fields() {
        return fields;
    }

    /** The number of nodes in owned cells. They are the first of the part. */
    public int nodeCount() {
        return nodeCount;
    }

    /** The degree of the cells' maps. */
    public int geometryDegree() {
        return part.curved() ? 2 : 1;
    }

    public int index(Field field) {
        return field.kind() == Slot.Kind.CONTROL ? model.states().size() + field.index() : field.index();
    }

    /** The degree of the slot's field, and 0 for what is one number. */
    public int degree(Slot slot) {
        return isField(slot) ? model.field(slot).degree() : 0;
    }

    /** The entries for each node in the slot's nodal array. */
    public int width(Slot slot) {
        return isField(slot) ? model.field(slot).components() : 1;
    }

    public Support support(Slot slot) {
        boolean control = slot.is(Slot.Kind.CONTROL) || slot.is(Slot.Kind.CONTROL_STEP);
        return control ? supports.get(index(model.field(slot))) : everywhere;
    }

    public Derivative derivative(Slot slot) {
        return new Derivative(
                slot.direction(), slot.secondDirection(), support(slot).isSurface());
    }

    public LagrangeInterpolation interpolation(int degree, int levels) {
        return interpolations.computeIfAbsent(
                2 * levels + degree, key -> new LagrangeInterpolation(part, nodeCount, degree, levels));
    }

    /** How many refinements earlier than the part the field's unknowns lie. */
    public int coarsening(Field field) {
        return field.kind() == Slot.Kind.CONTROL
                ? Math.min(part.level(), model.controls().get(field.index()).coarsen())
                : 0;
    }

    /** The nodes of owned cells where a field has a value of its own degree. A scalar control has the one node 0. */
    public BitSet nodes(Field field) {
        return field.degree() == 0
                ? BitSet.valueOf(new long[] {1})
                : supports.get(index(field)).nodes(field.degree()).get(0, nodeCount);
    }

    /** A nodal array of zeros. */
    public double[] zeros(Field field) {
        return new double[field.degree() == 0 ? 1 : part.nodeCount() * field.components()];
    }

    /** A nodal array of zeros for each field. */
    public double[][] zeros() {
        return fields.stream().map(this::zeros).toArray(double[][]::new);
    }

    /** A nodal array of zeros for each state. */
    public double[][] stateZeros() {
        return model.states().stream().map(state -> zeros(state.field())).toArray(double[][]::new);
    }

    /** States and controls from their nodal arrays, by field, and the given fields, at a time. */
    public NodalValues values(double[][] nodal, double time) {
        double[] now = {time};
        return slot -> switch (slot.kind()) {
            case GIVEN -> given.get(slot.index());
            case TIME -> now;
            default -> nodal[index(model.field(slot))];
        };
    }

    private static boolean isField(Slot slot) {
        return switch (slot.kind()) {
            case STATE, CONTROL, TEST, STATE_STEP, CONTROL_STEP, TEST_STEP, GIVEN -> true;
            case POSITION, NORMAL, CELL_SIZE, TIME, WEIGHT, RESULT -> false;
        };
    }
}
