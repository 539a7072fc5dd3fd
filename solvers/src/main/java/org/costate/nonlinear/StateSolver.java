package org.costate.nonlinear;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import org.costate.linalg.Fields;
import org.costate.linalg.Vectors;
import org.costate.problem.Linearisation;
import org.costate.problem.Problem;
import org.costate.problem.StateLinearisation;
import org.costate.team.Memory;
import org.costate.team.Safeguard;
import org.jspecify.annotations.Nullable;

/**
 * Inexact Newton on c(u) = 0, on every rank. Where a step fails even after shortening, it goes over to
 * {@link PseudoTime}.
 */
public final class StateSolver<P extends StateLinearisation> {
    /** Far more than any solve that converges has been seen to take. */
    public static final int MOST_STEPS = 200;

    /** An optimiser's trial starts near its solution, and a shorter trial is cheaper than a long solve. */
    public static final int NEARBY_STEPS = 30;

    /** A solve that stalls below this error still gives a gradient worth following, and the history shows the error. */
    private static final double USABLE = 1e-7;

    /** Twelve rejections shorten the time step by seven digits. */
    private static final int MOST_REJECTIONS = 12;

    private static final double LOOSEST = 0.03;

    /** After a step this small beside the states, the last Jacobian judges the next point, and none is assembled. */
    private static final double SAME_JACOBIAN = 1e-5;

    /** One accepted step. */
    public record Advance(double length, int krylovIterations) {}

    private final StateEquations<P> equations;
    private final Fields fields;
    private final NewtonOptions options;
    private NewtonState state;
    private P point;
    private JacobianSolver jacobian;
    private Verdict verdict;
    private int iterations;
    private boolean tinyStep;
    private @Nullable P withoutJump;

    /**
     * Collective.
     *
     * @param jacobian at the start
     * @param memory that of an earlier part of the same solve, or empty
     */
    public StateSolver(
            StateEquations<P> equations, P start, JacobianSolver jacobian, NewtonOptions options, Memory memory) {
        this.equations = equations;
        this.options = options;
        fields = equations.fields();
        state = NewtonState.recall(memory, fields);
        withoutJump = state.atFirstGuess() ? equations.withoutJump(start).orElse(null) : null;
        this.jacobian = withoutJump == null ? jacobian : jacobian.movedTo(withoutJump);
        point = start;
        verdict = measure();
    }

    /** Collective: for a steady problem, at the controls of the start. */
    public static StateSolver<Linearisation> of(
            Problem problem, Linearisation start, JacobianSolver jacobian, double tolerance, Memory memory) {
        return new StateSolver<>(
                new SteadyEquations(problem, start.control()), start, jacobian, NewtonOptions.of(tolerance), memory);
    }

    /** Collective: takes steps until the solve has ended, or so many have been taken. Ask {@link #status}. */
    public StateSolver<P> solve(int steps, Consumer<String> progress) {
        for (int step = 1; step <= steps && status() == NewtonStatus.SOLVING && step().isPresent(); step++) {
            progress.accept(String.format(Locale.ROOT, "equations: step %d, residual %.1e", step, residual()));
        }
        return this;
    }

    public P point() {
        return point;
    }

    /** Collective: the solves with the Jacobian at the present point. */
    public JacobianSolver jacobian() {
        jacobian = jacobian.movedTo(point);
        return jacobian;
    }

    /** The solves with whichever Jacobian was used last, so that nothing is assembled. */
    public JacobianSolver lastJacobian() {
        return jacobian;
    }

    public NewtonStatus status() {
        return verdict.status();
    }

    public boolean converged() {
        return status() == NewtonStatus.CONVERGED;
    }

    /** Whether an optimiser may go on from its point. */
    public boolean usable() {
        return converged() || residual() <= USABLE;
    }

    public EquationError error() {
        return verdict.error();
    }

    /** The error as the tolerance sees it: a correction that is all rounding does not count. */
    public double residual() {
        return verdict.residual();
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
        if (!(options.trustsLastSolve() && error().correction() <= 0.5 * state.lastCorrection() && tinyStep)) {
            jacobian = jacobian.movedTo(point);
        }
        boolean mayPerturb = state.atFirstGuess() && !(verdict.singularGuess() && perturb());
        boolean solvable = false;
        for (int rejections = 0; rejections < MOST_REJECTIONS; rejections++) {
            PseudoTime time = state.pseudoTime();
            double[] shift = time.shift(equations);
            JacobianSolver.LinearSystem system = (time.active() ? shifted(shift) : jacobian).forward();
            JacobianSolver.Solution linear = system.solve(
                    point.residual(),
                    time.active() ? system.estimate(point.residual()) : error().step(),
                    error().scales(),
                    forcing());
            iterations += linear.convergence().iterations();
            boolean solved = linear.convergence().reduction() < 0.5;
            solvable |= solved;
            Optional<StepSearch.Accepted<P>> found = solved
                    ? new StepSearch<>(equations, point, error(), system, linear.x(), shift, time)
                            .find(time.active() ? 0.5 : options.shortest(), () -> wholeSteps(linear.x()))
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
            if (!state.pseudoTime().active() || state.pseudoTime().attempts() > Verdict.MOST_IDLE_STEPS) {
                break;
            }
        }
        verdict = verdict.withoutStep(solvable);
        return Optional.empty();
    }

    /** A step in pseudo-time needs no accurate solve. */
    private double forcing() {
        double left = error().value();
        double wanted = Math.min(options.forcing(), Forcing.finishing(state.forcing(), left, options.tolerance()));
        return Forcing.within(state.pseudoTime().active() ? 1 : wanted, left, options.tolerance(), LOOSEST);
    }

    /** Takes the step of the model without the first guess's jump, unless it raises the residual steeply. */
    private boolean steppedFrom(P smooth) {
        withoutJump = null;
        JacobianSolver.Solution linear = jacobian.forward()
                .solve(smooth.residual(), jacobian.forward().estimate(smooth.residual()), error().scales(), LOOSEST);
        iterations += linear.convergence().iterations();
        P trial = equations.at(Vectors.plus(point.state(), -1, linear.x()));
        double left = error().scales().residualNorm(trial.residual())
                / error().scales().residualNorm(point.residual());
        if (linear.convergence().reached() && left < StepSearch.STEEP) {
            accept(new StepSearch.Accepted<>(trial, 1, left), linear);
            return true;
        }
        jacobian = jacobian.movedTo(point);
        verdict = measure();
        return false;
    }

    private Optional<StepSearch.Accepted<P>> wholeSteps(double[] step) {
        if (state.watchdogFailed()) {
            return Optional.empty();
        }
        Watchdog.Result<P> result = Watchdog.run(equations, point, jacobian, error().scales(), step);
        iterations += result.krylovIterations();
        jacobian = result.jacobian();
        if (result.point() == null) {
            state = state.afterFailedWatchdog();
            return Optional.empty();
        }
        jacobian.work().note(Safeguard.WATCHDOG);
        return Optional.of(new StepSearch.Accepted<>(result.point(), 1, result.left()));
    }

    private JacobianSolver shifted(double[] shift) {
        P at = point;
        return jacobian.movedTo(at.stateJacobian().shifted(shift), () -> at.statePreconditioner(shift));
    }

    /** A rejected correction may be far too long, so it sizes only the fields that have no size yet. */
    private PseudoTime pseudoTime() {
        double[] sizes = fields.largest(point.state());
        Arrays.setAll(sizes, f -> sizes[f] > 0 ? sizes[f] : error().scales().sizes()[f]);
        return state.pseudoTime().begun(equations, point, jacobian.forward().scales(sizes, point.residualMagnitudes()));
    }

    private boolean perturb() {
        P moved = equations.at(
                Perturbation.of(point.state(), fields, u -> equations.at(u).residual(), fields));
        if (!Double.isFinite(Vectors.norm(fields.comm(), moved.residual()))) {
            return false;
        }
        jacobian.work().note(Safeguard.PERTURBED_START);
        point = moved;
        jacobian = JacobianSolver.at(fields, point, jacobian.work());
        verdict = measure();
        return true;
    }

    private void accept(StepSearch.Accepted<P> step, JacobianSolver.Solution linear) {
        PseudoTime time = state.pseudoTime();
        if (time.active() || step.length() < 1) {
            jacobian.work().note(time.active() ? Safeguard.PSEUDO_TRANSIENT : Safeguard.BACKTRACK);
        }
        double[] sizes = Vectors.larger(fields.variation(point.state()), equations.leastSizes());
        double move = step.length() * error().scales().relativeChange(linear.x(), sizes);
        boolean idle = step.left() > (error().mayBeRounding() ? 0.5 : 0.99) && move < 0.1;
        double predicted = 1 - step.length() * (1 - linear.convergence().reduction());
        state = new NewtonState(
                time.active() ? 1 : Forcing.next(Math.min(LOOSEST, state.forcing()), step.left(), predicted, 0),
                error().correction(),
                idle ? state.idleSteps() + 1 : 0,
                state.watchdogFailed(),
                step.length() < 1 ? time : time.afterStep(step.left()),
                state.firstSizes());
        point = step.point();
        tinyStep = move < SAME_JACOBIAN && !time.active();
        double backward = options.trustsLastSolve() ? error().scales().backwardError(point.residual()) : 1;
        boolean mayBeSolved = options.trustsLastSolve() && backward <= options.tolerance();
        if (mayBeSolved
                && tinyStep
                && step.length() == 1
                && step.left() * error().correction() <= options.tolerance()) {
            // The equations are linear over such a step, so the correction has fallen about as the residual has.
            verdict = new Verdict(NewtonStatus.CONVERGED, error().reduced(backward, step.left()), false, false);
            return;
        }
        jacobian = tinyStep || mayBeSolved ? jacobian : jacobian.afterNewtonStep(point);
        verdict = measure();
    }

    private Verdict measure() {
        state = state.with(state.firstSizes().after(fields.largest(point.state())));
        Verdict found = Verdict.on(equations, point, jacobian.forward(), state, options);
        if (found.limitedByRounding()) {
            jacobian.work().note(Safeguard.ROUNDING);
        }
        return found;
    }
}
