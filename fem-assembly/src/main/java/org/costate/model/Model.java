package org.costate.model;

import java.util.List;
import java.util.stream.Stream;
import org.costate.form.Field;
import org.costate.form.Form;
import org.costate.form.Formula;
import org.costate.form.Mention;
import org.costate.form.Scalar;
import org.costate.form.Slot;
import org.costate.input.Place;
import org.costate.part.MeshSource;

/**
 * What a case means in a given dimension. Parameters are folded in, so another value needs another model; that takes
 * milliseconds, and the kernels' code is reused. It is immutable and not serialisable: executors make it from the case.
 * A list of scalars has one for each component. Groups are names or decimal numbers, and none means everywhere.
 *
 * @param equations linear in the test slots, with a zero term
 * @param objective without the observations, and zero if the case has none
 * @param mentions every use of a mesh group
 */
public record Model(
        CaseDefinition source,
        int dimension,
        List<State> states,
        List<Control> controls,
        List<Field> given,
        Form equations,
        List<Dirichlet> dirichlet,
        Form objective,
        List<Constraint> constraints,
        List<Observations> observations,
        List<Output> outputs,
        List<Mention> mentions) {

    /** {@code initial} depends on position and given fields at most. */
    public record State(Field field, List<Scalar> initial, List<Affine> start) {}

    /**
     * The expressions depend on position and given fields at most, and are constants for a scalar control. A missing
     * bound is an infinite constant. {@code on} may name boundaries or regions.
     */
    public record Control(
            Field field, List<String> on, int coarsen, List<Scalar> initial, List<Scalar> lower, List<Scalar> upper) {}

    public record Dirichlet(int state, List<String> on, List<Affine> value, Place place) {
        public boolean isControlled() {
            return value.stream().anyMatch(component -> !component.couplings().isEmpty());
        }
    }

    /** The limits are equal for an equation, and infinite where there is none. */
    public record Constraint(String name, Form value, double lower, double upper) {}

    /** Adds weight/2 times the sum of (component of the state - reading)² to the objective. */
    public record Observations(int state, int component, double weight, CaseDefinition.Readings readings) {}

    /** In a time-dependent case, t in an output is the end time. */
    public record Output(String name, Formula formula) {}

    /** Throws an {@link org.costate.input.InputException} for the first mistake in the case. */
    public static Model of(CaseDefinition source, int dimension) {
        return new Interpreter(source, dimension).model();
    }

    /** Throws for the first mistake that shows only beside the mesh, such as a group that it lacks. */
    public void checkOn(MeshSource mesh) {
        new Placement(this, mesh).check();
        if (mesh.cellTypes().stream().anyMatch(type -> type.isSimplex() && type.dimension() > 1)) {
            TimeRules.checkLumping(this);
        }
    }

    /** Why the equations may have no unique solution, as far as their form shows. The case can still be run. */
    public List<String> warnings() {
        return Singularities.of(this);
    }

    /**
     * w₀ objective + equations + Σ w₁₊ₖ constraint k, where w are the {@link Slot.Kind#WEIGHT} slots and the test slots
     * stand for the multipliers. The observations are not in it.
     */
    public Form lagrangian() {
        Form sum = equations.plus(objective.map(weight(0)::times));
        for (int k = 0; k < constraints.size(); k++) {
            sum = sum.plus(constraints.get(k).value().map(weight(1 + k)::times));
        }
        return sum;
    }

    /** The field that a slot belongs to. That of a test function or of a step is the state or control itself. */
    public Field field(Slot slot) {
        return switch (slot.kind()) {
            case STATE, TEST, STATE_STEP, TEST_STEP -> states.get(slot.index()).field();
            case CONTROL, CONTROL_STEP -> controls.get(slot.index()).field();
            case GIVEN -> given.get(slot.index());
            default -> throw new IllegalArgumentException(slot + " belongs to no field");
        };
    }

    /** The polynomial degree of an integrand on a straight simplex, or {@link Scalar#NOT_POLYNOMIAL}. */
    public int degree(Scalar integrand) {
        return integrand.degree(slot -> switch (slot.kind()) {
            case POSITION -> 1;
            case NORMAL, CELL_SIZE, TIME, WEIGHT, RESULT -> 0;
            // It may come from another mesh.
            case GIVEN -> Scalar.NOT_POLYNOMIAL;
            default -> Math.max(0, field(slot).degree() - slot.spaceOrder());
        });
    }

    /** The highest time derivative of a state in the equations: 0, 1 or 2. */
    public int timeOrder(int state) {
        return equations.slots().stream()
                .filter(states.get(state).field()::owns)
                .mapToInt(Slot::timeOrder)
                .max()
                .orElse(0);
    }

    /** The value that a state keeps where no term touches it: its start, if it has a fixed one, or else its initial. */
    public List<Scalar> untouchedValue(int state) {
        List<Affine> start = states.get(state).start();
        return source.states().get(state).start() != null
                        && start.stream().allMatch(value -> value.couplings().isEmpty())
                ? start.stream().map(Affine::fixed).toList()
                : states.get(state).initial();
    }

    /** Whether a control is in a Dirichlet value or an initial condition. */
    boolean isImposed(Field control) {
        return Stream.concat(
                        dirichlet.stream().map(Dirichlet::value),
                        states.stream().map(State::start))
                .flatMap(List::stream)
                .anyMatch(value -> value.involves(control));
    }

    private static Scalar weight(int index) {
        return Scalar.of(Slot.of(Slot.Kind.WEIGHT, index, 0));
    }
}
