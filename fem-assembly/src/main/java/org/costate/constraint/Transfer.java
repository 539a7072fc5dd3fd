package org.costate.constraint;

import java.util.HashMap;
import java.util.Map;
import java.util.function.BiFunction;
import org.costate.form.Field;
import org.costate.linalg.LinearOperator;
import org.costate.problem.Iterate;
import org.costate.space.Interpolation;

/** Interpolates from one level of refinement to the same or a finer one, on the same partitioning. */
public final class Transfer {
    private final Unknowns coarse;
    private final Unknowns fine;
    private final Map<Field, Interpolation> refining = new HashMap<>();
    private final Map<Field, Interpolation> injecting = new HashMap<>();

    public Transfer(Unknowns coarse, Unknowns fine) {
        if (coarse.space().part().level() > fine.space().part().level()) {
            throw new IllegalArgumentException("an iterate cannot be moved to a coarser mesh");
        }
        this.coarse = coarse;
        this.fine = fine;
    }

    /**
     * Collective. Extra vectors come along only on the same mesh, because some hold derivatives, which do not
     * interpolate.
     */
    public Iterate apply(Iterate iterate) {
        double[][] nodal = interpolate(coarse.nodal(iterate.state(), iterate.control()));
        double[][] multipliers = interpolate(coarse.states().spread(iterate.multiplier()));
        return new Iterate(
                fine.states().pick(nodal),
                fine.controls().pick(nodal),
                fine.states().pick(multipliers),
                iterate.constraintMultipliers(),
                coarse.space().part().level() == fine.space().part().level() ? iterate.extras() : Map.of());
    }

    /** Collective: the controls alone. */
    public double[] controls(double[] control) {
        return fine.controls()
                .pick(interpolate(
                        coarse.nodal(new double[coarse.states().layout().ownedEntries()], control)));
    }

    /** Interpolates a change of the controls. Its products are collective. */
    public LinearOperator prolongation() {
        return LinearOperator.of(
                fine.controls().layout().ownedEntries(),
                coarse.controls().layout().ownedEntries(),
                (x, y) -> {
                    double[][] nodal = coarse.space().zeros();
                    coarse.controlMap().addToNodes(x, nodal);
                    System.arraycopy(fine.controls().pick(interpolate(nodal)), 0, y, 0, y.length);
                },
                (x, y) -> {
                    double[][] pulled = byField(
                            fine.controls().placed(x),
                            (field, values) -> refining(field).applyTranspose(values, field.width()));
                    System.arraycopy(coarse.controlMap().sum(pulled), 0, y, 0, y.length);
                });
    }

    /** Collective: the values that the finer level's controls have at the coarser level's. */
    public double[] injected(double[] control) {
        double[][] nodal = fine.nodal(new double[fine.states().layout().ownedEntries()], control);
        return coarse.controls()
                .pick(byField(
                        nodal,
                        (field, values) -> injecting
                                .computeIfAbsent(
                                        field,
                                        key -> Interpolation.injecting(
                                                fine.space().dofs(key),
                                                coarse.space().dofs(key)))
                                .apply(values, field.width())));
    }

    /** The nodal arrays of the same functions on the finer level. */
    private double[][] interpolate(double[][] nodal) {
        return byField(nodal, (field, values) -> refining(field).apply(values, field.width()));
    }

    private Interpolation refining(Field field) {
        return refining.computeIfAbsent(
                field,
                key -> Interpolation.refining(
                        coarse.space().dofs(key), fine.space().dofs(key)));
    }

    /** Scalar controls stay as they are. */
    private double[][] byField(double[][] nodal, BiFunction<Field, double[], double[]> action) {
        double[][] result = nodal.clone();
        for (Field field : fine.space().fields()) {
            if (!field.isReal()) {
                result[fine.space().index(field)] =
                        action.apply(field, nodal[fine.space().index(field)]);
            }
        }
        return result;
    }
}
