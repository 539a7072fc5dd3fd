package org.costate.time.step;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.costate.linalg.Fields;
import org.costate.linalg.Matrix;
import org.costate.linalg.Vectors;
import org.costate.linalg.sparse.DistributedMatrix;
import org.costate.linalg.sparse.Pattern;
import org.costate.model.Model;
import org.costate.nonlinear.JacobianSolver;
import org.costate.nonlinear.NewtonStatus;
import org.costate.nonlinear.RepeatedSolves;
import org.costate.nonlinear.SolverWork;
import org.costate.precond.Preconditioner;
import org.costate.precond.state.StatePreconditioner;
import org.costate.steady.Border;
import org.costate.steady.FloatingMode;
import org.costate.team.Safeguard;
import org.costate.time.term.Instant;
import org.costate.time.term.StateNodes;
import org.jspecify.annotations.Nullable;

/** Follows the matrices of successive steps with a {@link JacobianSolver}, on bordered vectors. Its solves are collective. */
final class StepSolver {
    /** A good preconditioner takes about this many applications for the twelve digits of a step. */
    private static final double FEWEST_APPLICATIONS = 8;

    /** The LU of another matrix costs at least this many more substitutions for each solve, with the Krylov method's work. */
    private static final double STALE_APPLICATIONS = 3;

    /** A matrix with what its preconditioner is made from. */
    record Held(Matrix bordered, DistributedMatrix assembled, double[] shift) {}

    private final StateNodes nodes;
    private final Border border;
    private final SolverWork work;
    private final StatePreconditioner preconditioners;
    private final Fields fields;
    private @Nullable Held held;
    private @Nullable JacobianSolver jacobian;

    /** With the present matrix, and with its transpose. */
    private List<RepeatedSolves> repeated = List.of();

    /** The solves with the present matrix, and their applications of a preconditioner. */
    private int solves;

    private double applications;

    /** The applications for all earlier matrices, and the preconditioners made. */
    private double earlier;

    private int factorisations;

    /** The matrices that the last of those has served, and the applications for the ones before them. */
    private int matricesServed;

    private double beforeLast;

    StepSolver(StateNodes nodes, Border border, SolverWork work, StatePreconditioner preconditioners) {
        this.nodes = nodes;
        this.border = border;
        this.work = work;
        this.preconditioners = preconditioners;
        fields = nodes.unknowns()
                .states()
                .fields(nodes.space().model().states().stream()
                        .map(Model.State::field)
                        .toList())
                .withAuxiliary(border.modes().stream().map(FloatingMode::name).toArray(String[]::new));
    }

    /** Those of a bordered vector. */
    Fields fields() {
        return fields;
    }

    /** For a matrix that is about assembled + diag(shift). */
    Held hold(Matrix matrix, DistributedMatrix assembled, double[] shift) {
        return new Held(bordered(matrix), assembled, shift);
    }

    /** Collective: makes a matrix the present one, and returns the solves with it. */
    JacobianSolver moveTo(Held next) {
        if (jacobian == null || !next.equals(held)) {
            held = next;
            earlier += applications;
            JacobianSolver moved = jacobian == null || newLuIsCheaper(jacobian, next.assembled.pattern())
                    ? new JacobianSolver(next.bordered, fields, factor(next), work)
                    : jacobian.movedTo(next.bordered, factor(next));
            solves = 0;
            applications = 0;
            return use(moved);
        }
        return jacobian;
    }

    /** Takes over the preconditioner with which Newton's method ended, after so many applications. */
    void goOnFrom(JacobianSolver last, int spent) {
        applications += spent;
        use(last);
        held = null;
    }

    /** Collective: for a matrix plus a bordered diagonal. */
    Preconditioner factor(Held matrix, double[] diagonal) {
        factorisations++;
        beforeLast = earlier;
        matricesServed = 0;
        double[] shift = Vectors.plus(matrix.shift, 1, Arrays.copyOf(diagonal, matrix.shift.length));
        Preconditioner plain = preconditioners.factorCheapest(matrix.assembled, shift);
        return border.modes().isEmpty() ? plain : plain.mapped(border::preconditioner);
    }

    /** With assembled + diag(shift), leaving the present matrix and its preconditioner as they are. */
    JacobianSolver.Solution solveAside(DistributedMatrix assembled, double[] shift, double[] b, double tolerance) {
        Held other = hold(assembled.shifted(shift), assembled, shift);
        return new JacobianSolver(other.bordered, fields, factor(other), work)
                .forward()
                .solve(b, tolerance);
    }

    /**
     * See {@link StepMatrix.Solver#subtract}.
     *
     * @param expected the solves that the present matrix is known to serve
     */
    double subtract(
            Instant at, double[] target, double[] rightSide, boolean transposed, double tolerance, int expected) {
        factorIfCheaper(expected);
        int before = work.applications();
        double[] free = nodes.free(rightSide);
        RepeatedSolves.Solved solved =
                repeated.get(transposed ? 1 : 0).solve(border.modes().isEmpty() ? free : border.pad(free), tolerance);
        if (solved.status() != NewtonStatus.CONVERGED) {
            throw StepFailure.at(at, solved.status());
        }
        nodes.addFree(target, -1, solved.x());
        solves += work.applications() > before ? 1 : 0;
        applications += work.applications() - before;
        return solved.residual();
    }

    /**
     * A matrix that many steps share may be served best by its own LU, although nothing is failing. The solves that count
     * are those that it is known to serve, or those that it has served if they are more.
     */
    private void factorIfCheaper(int expected) {
        Held present = Objects.requireNonNull(held);
        JacobianSolver old = Objects.requireNonNull(jacobian);
        Pattern pattern = present.assembled.pattern();
        int all = Math.max(expected, solves);
        double spent = all * (solves == 0 ? FEWEST_APPLICATIONS : applications / solves);
        if (old.hasStaleLu()
                && Math.max(STALE_APPLICATIONS * all, applications - solves) > preconditioners.luSetUp(pattern)) {
            old.improve();
        } else if (preconditioners.adoptLuIfCheaper(pattern, spent, all, 1)) {
            use(new JacobianSolver(present.bordered, fields, factor(present), work));
            work.note(Safeguard.DIRECT);
        }
    }

    /**
     * For matrices that change from step to step. An LU errs by their drift alone, where another preconditioner adds as
     * large an error of its own, so it is taken to need half the applications. It is renewed once a step costs more than
     * the mean of those that it has served, with its making.
     */
    private boolean newLuIsCheaper(JacobianSolver last, Pattern pattern) {
        matricesServed++;
        if (preconditioners.adoptLuIfCheaper(pattern, earlier, earlier / 2, factorisations)) {
            work.note(Safeguard.DIRECT);
            return true;
        }
        return last.hasStaleLu()
                && applications > (preconditioners.luSetUp(pattern) + earlier - beforeLast) / matricesServed;
    }

    private JacobianSolver use(JacobianSolver next) {
        jacobian = next;
        repeated = List.of(new RepeatedSolves(next, false), new RepeatedSolves(next, true));
        return next;
    }

    private Matrix bordered(Matrix matrix) {
        return border.modes().isEmpty()
                ? matrix
                : Matrix.of(border.jacobian(matrix), border.jacobian(matrix.absolute()));
    }

    private Supplier<Preconditioner> factor(Held matrix) {
        return () -> factor(matrix, new double[0]);
    }
}
