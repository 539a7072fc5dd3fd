package org.costate.steady;

import java.util.List;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.costate.assembly.Bilinear;
import org.costate.assembly.Domains;
import org.costate.assembly.Lazy;
import org.costate.assembly.Sensors;
import org.costate.form.Form;
import org.costate.form.Scalar;
import org.costate.form.Slot;
import org.costate.model.Model;
import org.costate.space.ControlMap;
import org.costate.space.Numbering;
import org.costate.space.Unknowns;

/** The matrices of a steady problem, named as by Biros and Ghattas (2005): A_s, A_d, W_ss, W_sd, W_dd, and R. */
record KktBlocks(
        MatrixBlock stateJacobian,
        MatrixBlock controlJacobian,
        MatrixBlock stateState,
        MatrixBlock stateControl,
        MatrixBlock controlControl,
        MatrixBlock regularisation) {
    static KktBlocks of(Domains domains, Unknowns unknowns, List<Sensors> sensors) {
        Model model = unknowns.space().model();
        ControlMap map = unknowns.controlMap();
        Numbering s = unknowns.states();
        Numbering d = map.constrainedDofs();
        Predicate<Slot> test = slot -> slot.is(Slot.Kind.TEST);
        Predicate<Slot> state = slot -> slot.is(Slot.Kind.STATE);
        Predicate<Slot> constrainedDofs =
                slot -> slot.is(Slot.Kind.CONTROL) || (state.test(slot) && isControlled(model, slot.index()));
        List<Sensors> drivenSensors = sensors.stream()
                .filter(table -> isControlled(model, table.table().state()))
                .toList();
        Lazy<Form> lagrangian = new Lazy<>(() -> model.lagrangian()
                .map(scalar -> scalar.substitute(
                        slot -> slot.is(Slot.Kind.WEIGHT) && slot.index() == 0 ? Scalar.ONE : Scalar.of(slot))));
        return new KktBlocks(
                new MatrixBlock(
                        domains,
                        () -> Bilinear.of(model.equations(), test, state),
                        s,
                        s,
                        List.of(),
                        UnaryOperator.identity()),
                new MatrixBlock(
                        domains,
                        () -> Bilinear.of(model.equations(), test, constrainedDofs),
                        s,
                        d,
                        List.of(),
                        map::onColumns),
                new MatrixBlock(
                        domains,
                        () -> Bilinear.of(lagrangian.get(), state, state),
                        s,
                        s,
                        sensors,
                        UnaryOperator.identity()),
                new MatrixBlock(
                        domains,
                        () -> Bilinear.of(lagrangian.get(), state, constrainedDofs),
                        s,
                        d,
                        drivenSensors,
                        map::onColumns),
                new MatrixBlock(
                        domains,
                        () -> Bilinear.of(lagrangian.get(), constrainedDofs, constrainedDofs),
                        d,
                        d,
                        drivenSensors,
                        map::onBothSides),
                new MatrixBlock(
                        domains,
                        () -> Bilinear.of(model.objective(), constrainedDofs, constrainedDofs),
                        d,
                        d,
                        drivenSensors,
                        map::onBothSides));
    }

    private static boolean isControlled(Model model, int state) {
        return model.dirichlet().stream().anyMatch(table -> table.state() == state && table.isControlled());
    }
}
