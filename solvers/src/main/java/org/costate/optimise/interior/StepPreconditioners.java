package org.costate.optimise.interior;

import org.costate.problem.AssembledJacobians;
import org.jspecify.annotations.Nullable;
import org.costate.problem.ControlSpace;
import org.costate.optimise.reduced.AugmentedLagrangianPoint;
import org.costate.nonlinear.SolverWork;
import org.costate.precond.state.PreconditionerOptions;
import org.costate.problem.Linearisation;
import org.costate.linalg.LinearOperator;
import org.costate.optimise.quasinewton.InverseHessian;
import org.costate.problem.HessianBlocks;
import java.util.Optional;
import java.util.function.Function;
import org.costate.optimise.quasinewton.FreeSet;
import org.costate.optimise.OptimiserOptions;

/**
 * Chooses the preconditioner of each Newton system. It begins with the regularisation and the barrier of the controls. Once the
 * iterations of one step have cost as much as an inverse of the whole KKT matrix, it keeps to those. Every method is collective.
 */
final class StepPreconditioners {
    /** The iterations before which no other kind is even priced. */
    private static final int FEW = ControlSpace.FEW;

    /** With an inverse of the whole matrix, more iterations than this in one step only chase rounding. */
    private static final int MOST_WITH_INVERSE = 40;

    private final OptimiserOptions options;
    private final SolverWork work;
    private @Nullable KktInverses inverses;
    private boolean whole;

    StepPreconditioners(OptimiserOptions options, SolverWork work) {
        this.options = options;
        this.work = work;
    }

    /** One step's preconditioner. */
    final class Step implements LinearOperator {
        private final AugmentedLagrangianPoint at;
        private final FreeSet free;
        private final double[] added;
        private final LinearOperator hessian;
        private @Nullable LinearOperator plain;
        private @Nullable Function<double[], double @Nullable []> inverse;
        private int plainUses;
        private int wholeUses;

        /** For a Hessian that holds this diagonal. */
        Step(AugmentedLagrangianPoint at, FreeSet free, double[] added, LinearOperator hessian) {
            this.at = at;
            this.free = free;
            this.added = added;
            this.hessian = hessian;
        }

        boolean exhausted() {
            return wholeUses >= MOST_WITH_INVERSE || plainUses >= options.mostKrylov();
        }

        @Override
        public int rows() {
            return added.length;
        }

        @Override
        public int columns() {
            return rows();
        }

        @Override
        public void apply(double[] x, double[] y) {
            if (inverse == null && (whole || plainUses >= FEW)) {
                inverse = wholeInverse();
            }
            double[] found = inverse == null ? null : inverse.apply(x);
            if (found == null) {
                inverse = null;
                whole = false;
                plainUses++;
                plain = plain == null ? InverseHessian.of(free, at.space(), at.point().regularisation().shifted(added), hessian) : plain;
                found = plain.times(x);
            } else {
                wholeUses++;
            }
            System.arraycopy(found, 0, y, 0, y.length);
        }

        @Override
        public void applyTranspose(double[] x, double[] y) {
            apply(x, y);
        }

        /** Null unless it pays. */
        private @Nullable Function<double[], double @Nullable []> wholeInverse() {
            Optional<Linearisation> point = at.point().linearisation();
            if (point.isEmpty() || (!whole && inverses != null && plainUses < inverses.price())) {
                return null;
            }
            Optional<AssembledJacobians> jacobians = point.get().assembled();
            Optional<HessianBlocks> blocks = point.get()
                    .hessian(new double[point.get().state().length], new double[at.multipliers().length])
                    .assembled();
            if (jacobians.isEmpty() || blocks.isEmpty()) {
                return null;
            }
            if (inverses == null || !inverses.fits(jacobians.get(), blocks.get())) {
                inverses = new KktInverses(free.comm(), PreconditionerOptions.of(options.settings()), jacobians.get(), blocks.get());
            }
            if (!whole && plainUses >= inverses.price()) {
                work.note(inverses.kind());
                whole = true;
            }
            return whole ? inverses.inverse(jacobians.get(), blocks.get(), added, free) : null;
        }
    }
}
