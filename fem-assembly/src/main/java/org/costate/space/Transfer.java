package org.costate.space;

import java.util.Map;
import org.costate.form.Field;
import org.costate.problem.Iterate;
import org.costate.sparse.KeyIndex;

/** Interpolates from one level of refinement to the same or a finer one, on the same partitioning. */
public final class Transfer {
    private final Unknowns coarse;
    private final Unknowns fine;
    private final KeyIndex coarseNodes = new KeyIndex();

    public Transfer(Unknowns coarse, Unknowns fine) {
        if (coarse.space().part().level() > fine.space().part().level()) {
            throw new IllegalArgumentException("an iterate cannot be moved to a coarser mesh");
        }
        this.coarse = coarse;
        this.fine = fine;
        for (int node = 0; node < coarse.space().nodeCount(); node++) {
            coarseNodes.add(coarse.space().part().nodeIds()[node]);
        }
    }

    /** Collective. Extra vectors are left behind, because some hold derivatives, which do not interpolate. */
    public Iterate apply(Iterate iterate) {
        double[][] nodal = interpolate(coarse.nodal(iterate.state(), iterate.control()));
        double[][] multipliers = interpolate(coarse.states().spread(iterate.multiplier()));
        return new Iterate(
                fine.states().pick(nodal),
                fine.controls().pick(nodal),
                fine.states().pick(multipliers),
                iterate.constraintMultipliers(),
                Map.of());
    }

    /** The nodal arrays of the same functions on the finer level. */
    public double[][] interpolate(double[][] nodal) {
        Space space = fine.space();
        int levels = space.part().level() - coarse.space().part().level();
        double[][] result = nodal.clone();
        for (Field field : space.fields()) {
            int f = space.index(field);
            int width = field.components();
            if (field.degree() > 0) {
                double[] carried = space.zeros(field);
                for (int node = 0; node < space.nodeCount(); node++) {
                    int same = coarseNodes.find(space.part().nodeIds()[node]);
                    if (same >= 0) {
                        System.arraycopy(nodal[f], same * width, carried, node * width, width);
                    }
                }
                result[f] = space.interpolation(field.degree(), levels).apply(carried, width);
            }
        }
        return result;
    }
}
