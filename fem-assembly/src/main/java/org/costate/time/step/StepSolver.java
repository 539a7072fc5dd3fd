package org.costate.time.step;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.costate.linalg.Fields;
import org.costate.linalg.Matrix;
import org.costate.linalg.Vectors;
import org.costate.linalg.sparse.DistributedMatrix;
import org.costate.model.Model;
import org.costate.nonlinear.JacobianSolver;
import org.costate.nonlinear.NewtonStatus;
import org.costate.nonlinear.RepeatedSolves;
import org.costate.nonlinear.SolverWork;
import org.costate.precond.Preconditioner;
import org.costate.precond.state.StatePreconditioner;
import org.costate.steady.Border;
import org.costate.steady.FloatingMode;
import org.costate.time.term.Instant;
import org.costate.time.term.StateNodes;
import org.jspecify.annotations.Nullable;

/** Follows the matrices of successive steps with a {@link JacobianSolver}, on bordered vectors. Its solves are collective. */
final class StepSolver {
    /** A matrix with what its preconditioner is made from. */
    record Held(Matrix bordered, DistributedMatrix assembled, double[] shift) {}

    private final StateNodes nodes;
    private final Border border;
    private final SolverWork work;
    private final StatePreconditioner preconditioners;
    private final LuChoice lu;
    private final Fields fields;
    private @Nullable Held held;
    private @Nullable JacobianSolver jacobian;

    /** With the present matrix, and with its transpose. */
    private List<RepeatedSolves> repeated = List.of();

    StepSolver(StateNodes nodes, Border border, SolverWork work, StatePreconditioner preconditioners) {
        this.nodes = nodes;
        this.border = border;
        this.work = work;
        this.preconditioners = preconditioners;
        lu = new LuChoice(preconditioners, work);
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
        if (jacobian != null && next.equals(held)) {
            return jacobian;
        }
        held = next;
        return use(
                jacobian == null || lu.forNextMatrix(next.assembled.pattern(), jacobian.hasStaleLu())
                        ? afresh(next)
                        : jacobian.movedTo(next.bordered, factor(next)));
    }

    /** Takes over the preconditioner with which Newton's method ended, after so many applications. */
    void goOnFrom(JacobianSolver last, int spent) {
        lu.countSolve(spent);
        use(last);
        held = null;
    }

    /** Collective: for a matrix plus a bordered diagonal. */
    Preconditioner factor(Held matrix, double[] diagonal) {
        lu.countPreconditioner();
        double[] shift = Vectors.plus(matrix.shift, 1, Arrays.copyOf(diagonal, matrix.shift.length));
        Preconditioner plain = preconditioners.factorCheapest(matrix.assembled, shift);
        return border.modes().isEmpty() ? plain : plain.mapped(border::preconditioner);
    }

    /** With assembled + diag(shift), leaving the present matrix and its preconditioner as they are. */
    JacobianSolver.Solution solveAside(DistributedMatrix assembled, double[] shift, double[] b, double tolerance) {
        return afresh(hold(assembled.shifted(shift), assembled, shift))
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
        Held present = Objects.requireNonNull(held);
        if (lu.forPresentMatrix(
                present.assembled.pattern(), Objects.requireNonNull(jacobian).hasStaleLu(), expected)) {
            use(afresh(present));
        }
        int before = work.applications();
        double[] free = nodes.free(rightSide);
        RepeatedSolves.Solved solved =
                repeated.get(transposed ? 1 : 0).solve(border.modes().isEmpty() ? free : border.pad(free), tolerance);
        if (solved.status() != NewtonStatus.CONVERGED) {
            throw StepFailure.at(at, solved.status());
        }
        nodes.addFree(target, -1, solved.x());
        lu.countSolve(work.applications() - before);
        return solved.residual();
    }

    private JacobianSolver afresh(Held matrix) {
        return new JacobianSolver(matrix.bordered, fields, factor(matrix), work);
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
