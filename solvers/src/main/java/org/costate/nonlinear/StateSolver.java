package org.costate.nonlinear;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.costate.linalg.Equilibration;
import org.costate.linalg.Fields;
import org.costate.linalg.Rounding;
import org.costate.linalg.Vectors;
import org.costate.problem.Linearisation;
import org.costate.problem.Problem;
import org.costate.team.Memory;
import org.costate.team.Safeguard;
import org.jspecify.annotations.Nullable;

/**
 * Inexact Newton on c(u, d) = 0 for fixed d, on every rank. Where a step fails even after shortening, it goes over to
 * {@link PseudoTime}.
 */
public final class StateSolver {
    /** Far more than any solve that converges has been seen to take. */
    public static final int MOST_STEPS = 200;

    /** Twelve rejections shorten the time step by seven digits. */
    private static final int MOST_REJECTIONS = 12;

    private static final double LAST_DIGITS = 100 * Rounding.LEVEL;

    private static final int MOST_IDLE_STEPS = 5;
    private static final double LOOSEST = 0.03;

    /** After a step this small beside the states, the last Jacobian judges the next point, and none is assembled. */
    private static final double SAME_JACOBIAN = 1e-5;

    /** Where a solve stands. */
    public enum Status {
        SOLVING(""),
        CONVERGED(""),
        NOT_A_NUMBER("the equations are not a number"),
        SINGULAR("their Jacobian is singular, or too ill-conditioned for double precision"),
        LINEAR_FAILURE("no preconditioner that may be used solves their linear systems"),
        STALLED("no step lowers their residual");

        private final String cause;

        Status(String cause) {
            this.cause = cause;
        }

        /** A clause for the user. */
        public String cause() {
            return this == SOLVING ? "Newton's method ran out of steps" : cause;
        }
    }

    /** One accepted step. */
    public record Advance(double length, int krylovIterations) {}

    private final Problem problem;
    private final double tolerance;
    private NewtonState state;
    private Linearisation point;
    private JacobianSolver jacobian;
    private EquationError error;
    private Status status = Status.SOLVING;
    private boolean limitedByRounding;
    private int iterations;
    private boolean singularGuess;
    private @Nullable Linearisation withoutJump;

    /**
     * Collective.
     *
     * @param jacobian at the start
     * @param memory that of an earlier part of the same solve, or empty
     */
    public StateSolver(Problem problem, Linearisation start, JacobianSolver jacobian, double tolerance, Memory memory) {
        this.problem = problem;
        this.tolerance = tolerance;
        state = NewtonState.recall(memory, problem.stateFields());
        withoutJump = state.atFirstGuess() ? problem.withoutJump(start).orElse(null) : null;
        this.jacobian = withoutJump == null ? jacobian : jacobian.movedTo(withoutJump);
        point = start;
        error = measure();
    }

    /** Collective: takes steps until the solve has ended, or so many have been taken. Ask {@link #status}. */
    public StateSolver solve(int steps, Consumer<String> progress) {
        for (int step = 1; step <= steps && status == Status.SOLVING && step().isPresent(); step++) {
            progress.accept(String.format(Locale.ROOT, "equations: step %d, residual %.1e", step, residual()));
        }
        return this;
    }

    public Linearisation point() {
        return point;
    }

    /** Collective: the solves with the Jacobian at the present point. */
    public JacobianSolver jacobian() {
        jacobian = jacobian.movedTo(point);
        return jacobian;
    }

    public Status status() {
        return status;
    }

    public boolean converged() {
        return status == Status.CONVERGED;
    }

    public EquationError error() {
        return error;
    }

    /** The error as the tolerance sees it: a correction that is all rounding does not count. */
    public double residual() {
        return limitedByRounding ? error.backward() : error.value();
    }

    public Memory memory() {
        return state.memory();
    }

    /** Collective: moves to a better point. If there is none, {@link #status} says why. */
    public Optional<Advance> step() {
        iterations = 0;
        if (withoutJump != null && steppedFrom(withoutJump)) {
            return Optional.of(new Advance(1, iterations));
        }
        boolean mayPerturb = state.atFirstGuess() && !(singularGuess && perturb());
        boolean solvable = false;
        for (int rejections = 0; rejections < MOST_REJECTIONS; rejections++) {
            PseudoTime time = state.pseudoTime();
            double[] shift = time.shift(problem);
            JacobianSolver.LinearSystem system = (time.active() ? shifted(shift) : jacobian()).forward();
            JacobianSolver.Solution linear = system.solve(
                    point.residual(),
                    time.active() ? system.estimate(point.residual()) : error.step(),
                    error.scales(),
                    Forcing.within(
                            time.active() ? 1 : Forcing.finishing(state.forcing(), error.value(), tolerance),
                            error.value(),
                            tolerance,
                            LOOSEST));
            iterations += linear.convergence().iterations();
            boolean solved = linear.convergence().reduction() < 0.5;
            solvable |= solved;
            Optional<StepSearch.Accepted> found = solved
                    ? new StepSearch(problem, point, error, system, linear.x(), shift, time)
                            .find(() -> wholeSteps(linear.x()))
                    : Optional.empty();
            if (found.isPresent()) {
                accept(found.get(), linear);
                return Optional.of(new Advance(found.get().length(), iterations));
            }
            if (mayPerturb && !solved) {
                mayPerturb = false;
                if (perturb()) {
                    continue;
                }
            }
            state = state.with(time.active() ? time.afterFailure() : pseudoTime());
            if (!state.pseudoTime().active() || state.pseudoTime().attempts() > MOST_IDLE_STEPS) {
                break;
            }
        }
        status = Double.isNaN(error.backward())
                ? Status.NOT_A_NUMBER
                : solvable ? Status.STALLED : Status.LINEAR_FAILURE;
        return Optional.empty();
    }

    /** Takes the step of the model without the first guess's jump, unless it raises the residual steeply. */
    private boolean steppedFrom(Linearisation smooth) {
        withoutJump = null;
        JacobianSolver.Solution linear = jacobian.forward()
                .solve(smooth.residual(), jacobian.forward().estimate(smooth.residual()), error.scales(), LOOSEST);
        iterations += linear.convergence().iterations();
        Linearisation trial = problem.at(Vectors.plus(point.state(), -1, linear.x()), point.control());
        double left =
                error.scales().residualNorm(trial.residual()) / error.scales().residualNorm(point.residual());
        if (linear.convergence().reached() && left < StepSearch.STEEP) {
            accept(new StepSearch.Accepted(trial, 1, left), linear);
            return true;
        }
        jacobian = jacobian.movedTo(point);
        error = measure();
        return false;
    }

    private Optional<StepSearch.Accepted> wholeSteps(double[] step) {
        if (state.watchdogFailed()) {
            return Optional.empty();
        }
        Watchdog.Result result = Watchdog.run(problem, point, jacobian, error.scales(), step);
        iterations += result.krylovIterations();
        jacobian = result.jacobian();
        if (result.point() == null) {
            state = state.afterFailedWatchdog();
            return Optional.empty();
        }
        jacobian.work().note(Safeguard.WATCHDOG);
        return Optional.of(new StepSearch.Accepted(result.point(), 1, result.left()));
    }

    private JacobianSolver shifted(double[] shift) {
        Linearisation at = point;
        return jacobian.movedTo(at.stateJacobian().shifted(shift), () -> at.statePreconditioner(shift));
    }

    /** A rejected correction may be far too long, so it sizes only the fields that have no size yet. */
    private PseudoTime pseudoTime() {
        double[] sizes = problem.stateFields().largest(point.state());
        Arrays.setAll(sizes, f -> sizes[f] > 0 ? sizes[f] : error.scales().sizes()[f]);
        return state.pseudoTime().begun(problem, point, jacobian.forward().scales(sizes, point.residualMagnitudes()));
    }

    private boolean perturb() {
        Fields fields = problem.stateFields();
        double[] control = point.control();
        Linearisation moved = problem.at(
                Perturbation.of(
                        point.state(), fields, u -> problem.at(u, control).residual(), fields),
                control);
        if (!Double.isFinite(Vectors.norm(problem.comm(), moved.residual()))) {
            return false;
        }
        jacobian.work().note(Safeguard.PERTURBED_START);
        point = moved;
        jacobian = JacobianSolver.at(problem, point, jacobian.work());
        error = measure();
        return true;
    }

    private void accept(StepSearch.Accepted step, JacobianSolver.Solution linear) {
        PseudoTime time = state.pseudoTime();
        if (time.active() || step.length() < 1) {
            jacobian.work().note(time.active() ? Safeguard.PSEUDO_TRANSIENT : Safeguard.BACKTRACK);
        }
        double move = step.length()
                * error.scales()
                        .relativeChange(linear.x(), problem.stateFields().variation(point.state()));
        boolean idle = step.left() > (error.mayBeRounding() ? 0.5 : 0.99) && move < 0.1;
        double predicted = 1 - step.length() * (1 - linear.convergence().reduction());
        state = new NewtonState(
                time.active() ? 1 : Forcing.next(Math.min(LOOSEST, state.forcing()), step.left(), predicted, 0),
                error.correction(),
                idle ? state.idleSteps() + 1 : 0,
                state.watchdogFailed(),
                step.length() < 1 ? time : time.afterStep(step.left()),
                state.firstSizes());
        point = step.point();
        jacobian = move < SAME_JACOBIAN && !time.active() ? jacobian : jacobian.movedTo(point);
        error = measure();
    }

    /** Finds the error of the present point, and whether the solve ends there. */
    private EquationError measure() {
        state = state.with(state.firstSizes().after(problem.stateFields().largest(point.state())));
        EquationError.Subject subject = new EquationError.Subject(
                point.state(),
                point.residual(),
                point.residualMagnitudes(),
                state.firstSizes().least());
        EquationError estimate = EquationError.estimated(jacobian.forward(), subject);
        Status seeming = judge(estimate);
        if (seeming == Status.CONVERGED
                && state.atFirstGuess()
                && estimate.backward() > 0
                && !roundingExplains(estimate.scales())) {
            singularGuess = true;
            return new EquationError(1, 1, 1, estimate.step(), estimate.scales());
        }
        if (seeming == Status.CONVERGED && estimate.backward() > 0) {
            EquationError confirmed = estimate.confirmed(jacobian.forward(), subject);
            status = judge(confirmed);
            estimate = status == Status.CONVERGED
                    ? confirmed
                    : confirmed.withStep(jacobian.forward().estimate(point.residual()));
        } else {
            status = seeming;
        }
        limitedByRounding = status == Status.CONVERGED && estimate.value() > tolerance;
        if (limitedByRounding) {
            jacobian.work().note(Safeguard.ROUNDING);
        }
        return estimate;
    }

    /**
     * Whether a change in the states' last digits changes the residual by its own size, as the Jacobian says it would. Next
     * to the singularity of a root it does not.
     */
    private boolean roundingExplains(Equilibration scales) {
        double[] noise = new SplittableRandom(problem.comm().rank())
                .doubles(point.state().length, 0, LAST_DIGITS)
                .toArray();
        double[] near = Vectors.plus(
                point.state(), 1, Vectors.product(noise, problem.stateFields().spread(scales.sizes())));
        double[] change = Vectors.plus(problem.at(near, point.control()).residual(), -1, point.residual());
        return !(scales.residualNorm(change) < scales.residualNorm(point.residual()));
    }

    /**
     * A small correction counts only once corrections are seen to fall, since a derivative that is far too large gives
     * small ones that grow. At the rounding level of the residual, steps go on for as long as they halve the correction.
     */
    private Status judge(EquationError found) {
        boolean falling = found.correction() <= state.lastCorrection();
        if (found.backward() == 0 || (found.value() <= tolerance && (falling || found.atRoundingLevel()))) {
            return Status.CONVERGED;
        }
        double contraction = found.correction() / state.lastCorrection();
        if (found.mayBeRounding()
                && contraction > 0.5
                && (found.atRoundingLevel() || (state.idleSteps() > 1 && contraction < 4))) {
            return Status.CONVERGED;
        }
        if (state.idleSteps() >= MOST_IDLE_STEPS) {
            return found.atRoundingLevel() ? Status.SINGULAR : Status.STALLED;
        }
        return Status.SOLVING;
    }
}
