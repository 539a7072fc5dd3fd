package org.costate.steady;

import java.util.BitSet;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.costate.assembly.Bilinear;
import org.costate.assembly.Cached;
import org.costate.assembly.CachedMatrix;
import org.costate.assembly.Domains;
import org.costate.assembly.Lazy;
import org.costate.assembly.MatrixAssembler;
import org.costate.assembly.VectorAssembler;
import org.costate.constraint.ControlMap;
import org.costate.constraint.Unknowns;
import org.costate.form.Form;
import org.costate.form.Slot;
import org.costate.functional.Sensors;
import org.costate.functional.TotalVariation;
import org.costate.linalg.sparse.DistributedMatrix;
import org.costate.model.Model;
import org.costate.space.NodalValues;
import org.costate.space.Numbering;

/**
 * The matrices of a steady problem, named as by Biros and Ghattas (2005): A_s, A_d, W_ss, W_sd, W_dd, and R. Their forms
 * are derived when first needed.
 */
final class KktBlocks {
    /**
     * Where they are assembled.
     *
     * @param controls the nodal arrays of all fields
     * @param map T there
     */
    record Point(double[][] controls, NodalValues values, Supplier<ControlMap> map) implements Cached.Point {
        @Override
        public double[][] controlChange() {
            return new double[0][];
        }
    }

    final Lazy<CachedMatrix<Point>> stateJacobian;
    final Lazy<CachedMatrix<Point>> controlJacobian;
    final Lazy<CachedMatrix<Point>> stateState;
    final Lazy<CachedMatrix<Point>> stateControl;
    final Lazy<CachedMatrix<Point>> controlControl;
    final Lazy<CachedMatrix<Point>> regularisation;

    /** The Lagrangian's derivative by the states' nodal values, which at a Dirichlet node is the reaction. */
    final Lazy<VectorAssembler> reactions;

    private final Domains domains;
    private final Numbering states;
    private final ControlMap map;
    private final Lazy<Bilinear> totalVariation;

    KktBlocks(Domains domains, Unknowns unknowns, ControlMap map, List<Sensors> sensors) {
        this.domains = domains;
        this.map = map;
        states = unknowns.states();
        Model model = unknowns.space().model();
        Predicate<Slot> test = slot -> slot.is(Slot.Kind.TEST);
        Predicate<Slot> state = slot -> slot.is(Slot.Kind.STATE);
        BitSet drivenStates = new BitSet();
        model.dirichlet().stream()
                .filter(Model.Dirichlet::isControlled)
                .forEach(table -> drivenStates.set(table.state()));
        Predicate<Slot> driven =
                slot -> slot.is(Slot.Kind.CONTROL) || (state.test(slot) && drivenStates.get(slot.index()));
        List<Sensors> drivenSensors = sensors.stream()
                .filter(table -> drivenStates.get(table.table().state()))
                .toList();
        Lazy<Form> lagrangian = new Lazy<>(model::lagrangian);
        Lazy<Form> objective = new Lazy<>(() -> model.objective().linearised(0));
        totalVariation = new Lazy<>(() -> TotalVariation.correction(objective.get()));
        stateJacobian = new Lazy<>(() -> block(
                Bilinear.of(model.equations(), test, state),
                states,
                states,
                List.of(),
                (point, a) -> states.projection().completed(a)));
        controlJacobian = new Lazy<>(() -> byControls(Bilinear.of(model.equations(), test, driven), List.of()));
        stateState = new Lazy<>(
                () -> block(Bilinear.of(lagrangian.get(), state, state), states, states, sensors, (point, a) -> a));
        stateControl = new Lazy<>(() -> byControls(Bilinear.of(lagrangian.get(), state, driven), drivenSensors));
        controlControl = new Lazy<>(() -> amongControls(Bilinear.of(lagrangian.get(), driven, driven), drivenSensors));
        regularisation = new Lazy<>(() -> amongControls(Bilinear.of(objective.get(), driven, driven), drivenSensors));
        reactions = new Lazy<>(() -> new VectorAssembler(domains, lagrangian.get(), state));
    }

    /** Whether no iterate changes any block of the KKT matrix. */
    boolean areConstant() {
        return Stream.of(stateJacobian, controlJacobian, stateState, stateControl, controlControl)
                .allMatch(block -> block.get().isConstant());
    }

    /** Whether the controls of earlier iterates enter W_dd. */
    boolean remember() {
        return !totalVariation.get().integrals().isEmpty();
    }

    private CachedMatrix<Point> byControls(Bilinear form, List<Sensors> sensors) {
        return block(
                form,
                states,
                map.driven(),
                sensors,
                (point, a) -> point.map.get().onColumns(a));
    }

    private CachedMatrix<Point> amongControls(Bilinear form, List<Sensors> sensors) {
        return block(
                form.plus(totalVariation.get()),
                map.driven(),
                map.driven(),
                sensors,
                (point, a) -> point.map.get().onBothSides(a));
    }

    /** The sensors' misfits add their Hessians. */
    private CachedMatrix<Point> block(
            Bilinear form,
            Numbering rows,
            Numbering columns,
            List<Sensors> sensors,
            BiFunction<Point, DistributedMatrix, DistributedMatrix> finish) {
        return new CachedMatrix<>(
                form,
                map.isConstant() || columns.equals(states) ? List.of() : List.of(Slot.of(Slot.Kind.CONTROL, 0, 0)),
                bilinear -> new MatrixAssembler(
                        domains,
                        bilinear,
                        rows,
                        columns,
                        sensors.stream()
                                .map(table -> table.hessian(rows, columns))
                                .toList()),
                (point, plan, slots) -> finish.apply(point, plan.assemble(point.values)));
    }
}
