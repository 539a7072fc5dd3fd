package org.costate.steady;

import java.util.ArrayList;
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
import org.costate.functional.MisfitMatrix;
import org.costate.functional.Sensors;
import org.costate.functional.TotalVariation;
import org.costate.linalg.sparse.DistributedMatrix;
import org.costate.model.Model;
import org.costate.problem.MisfitHessian;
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
    record Point(double[][] controls, NodalValues values, Supplier<ControlMap> map, MisfitHessian misfit)
            implements Cached.Point {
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
        MisfitMatrix.Side ofStates = new MisfitMatrix.Side(state, states);
        MisfitMatrix.Side ofControls = new MisfitMatrix.Side(driven, map.driven());
        MisfitMatrix.Side throughStates = new MisfitMatrix.Side(driven.and(state), map.driven());
        Misfits none = new Misfits(List.of(), List.of());
        Lazy<Form> lagrangian = new Lazy<>(model::lagrangian);
        Lazy<Form> objective = new Lazy<>(() -> model.objective().linearised(0));
        totalVariation = new Lazy<>(() -> TotalVariation.correction(objective.get()));
        stateJacobian = new Lazy<>(() -> block(
                Bilinear.of(model.equations(), test, state),
                states,
                states,
                none,
                (point, a) -> states.projection().completed(a)));
        controlJacobian = new Lazy<>(() -> byControls(Bilinear.of(model.equations(), test, driven), none));
        stateState = new Lazy<>(() -> block(
                Bilinear.of(lagrangian.get(), state, state),
                states,
                states,
                misfits(sensors, ofStates, ofStates),
                (point, a) -> a));
        stateControl = new Lazy<>(
                () -> byControls(Bilinear.of(lagrangian.get(), state, driven), misfits(sensors, ofStates, ofControls)));
        controlControl = new Lazy<>(() ->
                amongControls(Bilinear.of(lagrangian.get(), driven, driven), misfits(sensors, ofControls, ofControls)));
        regularisation = new Lazy<>(() -> amongControls(
                Bilinear.of(objective.get(), driven, driven), misfits(sensors, throughStates, throughStates)));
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

    private CachedMatrix<Point> byControls(Bilinear form, Misfits sensors) {
        return block(
                form,
                states,
                map.driven(),
                sensors,
                (point, a) -> point.map.get().onColumns(a));
    }

    private CachedMatrix<Point> amongControls(Bilinear form, Misfits sensors) {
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
            Misfits sensors,
            BiFunction<Point, DistributedMatrix, DistributedMatrix> finish) {
        List<Slot> others = new ArrayList<>();
        if (!map.isConstant() && !columns.equals(states)) {
            others.add(Slot.of(Slot.Kind.CONTROL, 0, 0));
        }
        if (!sensors.tables.stream().allMatch(Sensors::isQuadratic)) {
            others.add(Slot.of(Slot.Kind.STATE, 0, 0));
        }
        return new CachedMatrix<>(
                form,
                others,
                bilinear -> new MatrixAssembler(
                        domains,
                        bilinear,
                        rows,
                        columns,
                        sensors.matrices.stream().map(MisfitMatrix::pattern).toList()),
                (point, plan, slots) -> finish.apply(
                        point,
                        plan.assemble(
                                point.values,
                                sensors.matrices.stream()
                                        .map(matrix -> matrix.at(point.values, point.misfit))
                                        .toList())));
    }

    /** The tables that have a part in a block, and those parts. */
    private record Misfits(List<Sensors> tables, List<MisfitMatrix> matrices) {}

    private Misfits misfits(List<Sensors> sensors, MisfitMatrix.Side rows, MisfitMatrix.Side columns) {
        List<Sensors> tables = sensors.stream()
                .filter(table -> table.table().predicted().dependsOn(rows.slots())
                        && table.table().predicted().dependsOn(columns.slots()))
                .toList();
        return new Misfits(
                tables,
                tables.stream()
                        .map(table -> new MisfitMatrix(domains.space(), table, rows, columns))
                        .toList());
    }
}
