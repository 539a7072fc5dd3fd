package org.costate.space;

import java.util.Arrays;
import java.util.Map;
import java.util.function.BiFunction;
import org.costate.form.Field;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.sparse.Layout;
import org.costate.mesh.LongIndex;
import org.costate.problem.Iterate;

/** Interpolates from one level of refinement to the same or a finer one, on the same partitioning. */
public final class Transfer {
    private final Unknowns coarse;
    private final Unknowns fine;

    /** The number on the finer level of each node of the coarser one's owned cells. */
    private final int[] same;

    public Transfer(Unknowns coarse, Unknowns fine) {
        if (coarse.space().part().level() > fine.space().part().level()) {
            throw new IllegalArgumentException("an iterate cannot be moved to a coarser mesh");
        }
        this.coarse = coarse;
        this.fine = fine;
        LongIndex fineNodes = new LongIndex();
        for (int node = 0; node < fine.space().nodeCount(); node++) {
            fineNodes.add(fine.space().part().nodeIds()[node]);
        }
        same = new int[coarse.space().nodeCount()];
        Arrays.setAll(same, node -> fineNodes.find(coarse.space().part().nodeIds()[node]));
    }

    /** Collective. Extra vectors come along only on the same mesh, because some hold derivatives, which do not interpolate. */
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

    /** Interpolates a change of the controls. Its products are collective. */
    public LinearOperator prolongation() {
        Layout layout = fine.controls().layout();
        return LinearOperator.of(
                layout.ownedEntries(),
                coarse.controls().layout().ownedEntries(),
                (x, y) -> {
                    double[][] nodal = coarse.space().zeros();
                    coarse.controlMap().addToNodes(x, nodal);
                    System.arraycopy(fine.controls().pick(interpolate(nodal)), 0, y, 0, y.length);
                },
                (x, y) -> {
                    double[][] nodal = fine.space().zeros();
                    fine.controls().addToNodes(Arrays.copyOf(x, layout.localEntries()), nodal);
                    double[][] pulled = byField(
                            nodal,
                            (field, values) ->
                                    atCoarseNodes(field, between(field).applyTranspose(values, field.components())));
                    System.arraycopy(coarse.controlMap().sum(pulled), 0, y, 0, y.length);
                });
    }

    /** Collective: the values that the finer level's controls have at the coarser level's. */
    public double[] injected(double[] control) {
        double[][] nodal = fine.nodal(new double[fine.states().layout().ownedEntries()], control);
        return coarse.controls().pick(byField(nodal, this::atCoarseNodes));
    }

    /** The nodal arrays of the same functions on the finer level. */
    private double[][] interpolate(double[][] nodal) {
        return byField(nodal, (field, values) -> {
            int width = field.components();
            double[] carried = fine.space().zeros(field);
            for (int node = 0; node < same.length; node++) {
                System.arraycopy(values, node * width, carried, same[node] * width, width);
            }
            return between(field).apply(carried, width);
        });
    }

    private double[] atCoarseNodes(Field field, double[] values) {
        int width = field.components();
        double[] picked = coarse.space().zeros(field);
        for (int node = 0; node < same.length; node++) {
            System.arraycopy(values, same[node] * width, picked, node * width, width);
        }
        return picked;
    }

    private LagrangeInterpolation between(Field field) {
        return fine.space()
                .interpolation(
                        field.degree(),
                        fine.space().part().level() - coarse.space().part().level());
    }

    /** Scalar controls stay as they are. */
    private double[][] byField(double[][] nodal, BiFunction<Field, double[], double[]> action) {
        double[][] result = nodal.clone();
        for (Field field : fine.space().fields()) {
            if (field.degree() > 0) {
                result[fine.space().index(field)] =
                        action.apply(field, nodal[fine.space().index(field)]);
            }
        }
        return result;
    }
}
