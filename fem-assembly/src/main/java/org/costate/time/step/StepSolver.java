package org.costate.time.step;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.Supplier;
import org.costate.linalg.Fields;
import org.costate.linalg.Matrix;
import org.costate.linalg.Vectors;
import org.costate.linalg.krylov.Convergence;
import org.costate.linalg.sparse.DistributedMatrix;
import org.costate.model.Model;
import org.costate.nonlinear.JacobianSolver;
import org.costate.nonlinear.NewtonStatus;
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
    /** A solve that leaves more of its residual than this has failed, whatever was asked of it. */
    private static final double UNSOLVED = 1e-3;

    /** A matrix with what its preconditioner is made from. */
    record Held(Matrix bordered, DistributedMatrix assembled, double[] shift) {}

    private final StateNodes nodes;
    private final Border border;
    private final SolverWork work;
    private final StatePreconditioner preconditioners;
    private final Fields fields;
    private @Nullable Held held;
    private @Nullable JacobianSolver jacobian;

    /** The solves with the present matrix, and their applications of a preconditioner. */
    private int solves;

    private double applications;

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
            jacobian = jacobian == null
                    ? new JacobianSolver(next.bordered, fields, factor(next), work)
                    : jacobian.movedTo(next.bordered, factor(next));
            held = next;
            solves = 0;
            applications = 0;
        }
        return jacobian;
    }

    /** Takes over the preconditioner with which Newton's method ended. */
    void goOnFrom(JacobianSolver last) {
        jacobian = last;
        held = null;
    }

    /** Collective: for a matrix plus a bordered diagonal. */
    Preconditioner factor(Held matrix, double[] diagonal) {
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

    /** See {@link StepMatrix.Solver#subtract}. Where rounding stops the solve short of the tolerance, it returns the backward error. */
    double subtract(Instant at, double[] target, double[] rightSide, boolean transposed, double tolerance) {
        double[] b = border.pad(nodes.free(rightSide));
        if (Vectors.norm(nodes.comm(), b) == 0) {
            return 0;
        }
        int before = work.applications();
        JacobianSolver present = Objects.requireNonNull(jacobian);
        JacobianSolver.LinearSystem system = transposed ? present.adjoint() : present.forward();
        JacobianSolver.Solution solution = system.solve(b, tolerance);
        Convergence result = solution.convergence();
        if (!result.reached() && !(result.reduction() <= UNSOLVED)) {
            throw StepFailure.at(at, Double.isFinite(result.reduction()) ? NewtonStatus.LINEAR_FAILURE : NewtonStatus.NOT_A_NUMBER);
        }
        double[] x = solution.x();
        nodes.addFree(target, -1, x);
        countSolve(work.applications() - before);
        return result.reached() && result.reduction() > tolerance
                ? system.scales(fields.largest(x), Vectors.absolute(b))
                        .backwardError(Vectors.plus(b, -1, system.times(x)))
                : result.reduction();
    }

    /** A matrix that many steps share may be served best by its LU, although nothing is failing. */
    private void countSolve(int spent) {
        Held present = Objects.requireNonNull(held);
        solves++;
        applications += spent;
        if (preconditioners.adoptLuIfCheaper(present.assembled.pattern(), applications, solves)) {
            jacobian = new JacobianSolver(present.bordered, fields, factor(present), work);
            work.note(Safeguard.DIRECT);
        }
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
