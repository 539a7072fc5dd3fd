package org.costate.time.control;

import java.util.Arrays;
import org.costate.constraint.Transfer;
import org.costate.linalg.LinearOperator;

/** Interpolates controls in space and time, from one level of refinement to the same or a finer one. All is collective. */
public final class KnotTransfer {
    private final ControlKnots coarse;
    private final ControlKnots fine;
    private final Transfer inSpace;

    public KnotTransfer(ControlKnots coarse, ControlKnots fine) {
        this.coarse = coarse;
        this.fine = fine;
        inSpace = new Transfer(coarse.unknowns(), fine.unknowns());
    }

    /** Whether both levels have the same unknowns. */
    boolean isIdentity() {
        return coarse.unknowns().space().part().level()
                == fine.unknowns().space().part().level();
    }

    double[] controls(double[] control) {
        return isIdentity() ? control : fine.extend(time -> inSpace.controls(coarse.at(time, control)));
    }

    /** For a change of the controls. */
    public LinearOperator prolongation() {
        LinearOperator spatial = inSpace.prolongation();
        return LinearOperator.of(
                fine.size(),
                coarse.size(),
                (x, y) -> System.arraycopy(fine.extend(time -> spatial.times(coarse.at(time, x))), 0, y, 0, y.length),
                (x, y) -> {
                    Arrays.fill(y, 0);
                    for (TimeBasis basis : fine.distinctBases()) {
                        for (int knot = 0; knot < basis.knots(); knot++) {
                            double[] values = new double[spatial.rows()];
                            fine.forEach(basis, knot, (own, at) -> values[own] = x[at]);
                            double[] pulled = new double[spatial.columns()];
                            spatial.applyTranspose(values, pulled);
                            coarse.forEachAt(basis.time(knot), share -> (own, at) -> y[at] += share * pulled[own]);
                        }
                    }
                });
    }

    /** The values that the finer level's controls have at the coarser level's. */
    public double[] injected(double[] control) {
        return coarse.extend(time -> inSpace.injected(fine.at(time, control)));
    }
}
