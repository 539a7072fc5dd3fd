package org.costate.nonlinear;

import java.util.Locale;
import java.util.Random;
import java.util.function.Consumer;
import org.costate.comm.Communicator;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;
import org.costate.linalg.krylov.Convergence;
import org.costate.linalg.krylov.Definite;
import org.costate.problem.Linearisation;
import org.costate.problem.Problem;
import org.costate.problem.ResidualScale;
import org.jspecify.annotations.Nullable;

/**
 * Inexact Newton on c(u, d) = 0 for fixed d, on every rank. When a step fails even after shortening, it goes over to
 * pseudo-transient continuation (Kelley and Keyes, 1998): steps of (A + σM) p = -c, where 1/σ is a time step that grows
 * for as long as the implicit Euler equation c(u + p) + σMp = 0 stays nearly linear.
 */
public final class StateSolver {
    private static final int MOST_STEPS = 200;
    private static final int MOST_REJECTIONS = 12;
    private static final int KRYLOV_LIMIT = 200;
    private static final double LOOSEST = 0.03;

    /** One accepted step. */
    public record Advance(double length, String safeguard) {}

    private final Problem problem;
    private final Communicator comm;
    private final double tolerance;
    private Linearisation point;
    private ResidualScale yardstick;
    private @Nullable Preconditioning preconditioning;
    private double norm;
    private double forcing = LOOSEST;
    private double shift;
    private double firstShift;
    private int iterations;

    /** Starts at a point. The yardstick remembers the first residual of an earlier part of the same solve. */
    public StateSolver(Problem problem, Linearisation start, double tolerance, ResidualScale yardstick) {
        this.problem = problem;
        this.comm = problem.comm();
        this.tolerance = tolerance;
        this.point = start;
        this.norm = Vectors.norm(comm, start.residual());
        this.yardstick = yardstick.after(norm);
    }

    /** Takes steps until the relative residual meets the tolerance or none can be found. Ask {@link #converged}. */
    public static StateSolver solve(Problem problem, Linearisation start, double tolerance, Consumer<String> progress) {
        return solve(problem, start, tolerance, MOST_STEPS, progress);
    }

    /** The same, giving up after so many steps. */
    public static StateSolver solve(
            Problem problem, Linearisation start, double tolerance, int steps, Consumer<String> progress) {
        StateSolver solver = new StateSolver(problem, start, tolerance, ResidualScale.NEW);
        for (int step = 1; step <= steps && !solver.converged() && solver.step() != null; step++) {
            progress.accept(String.format(Locale.ROOT, "equations: step %d, residual %.1e", step, solver.residual()));
        }
        return solver;
    }

    public Linearisation point() {
        return point;
    }

    public ResidualScale yardstick() {
        return yardstick;
    }

    public double residual() {
        return yardstick.relative(norm, point.residualScale(), tolerance);
    }

    public boolean converged() {
        return residual() <= tolerance;
    }

    /** The Krylov iterations so far. */
    public int iterations() {
        return iterations;
    }

    /** A preconditioner for the present point, which is the last one made if that is near enough. */
    public Preconditioning preconditioning() {
        if (preconditioning == null || !preconditioning.serves(comm, point)) {
            preconditioning = Preconditioning.at(point);
        }
        return preconditioning;
    }

    /** Moves to a better point, or returns null if there is none to be found. */
    public @Nullable Advance step() {
        for (int rejections = 0; rejections < MOST_REJECTIONS && Double.isFinite(norm); rejections++) {
            double[] damping = Vectors.scaled(shift, problem.stateMass());
            LinearOperator preconditioner =
                    shift == 0 ? preconditioning().operator() : point.statePreconditioner(damping);
            double[] step = new double[damping.length];
            Convergence linear = Definite.solve(
                    comm,
                    point.stateJacobian().shifted(damping),
                    preconditioner,
                    Vectors.scaled(-1, point.residual()),
                    step,
                    Math.min(LOOSEST, Math.max(forcing, 0.3 * tolerance / residual())),
                    KRYLOV_LIMIT);
            iterations += linear.iterations();
            Advance advance = linear.reduction() < 0.5 ? search(step, damping, linear.reduction()) : null;
            if (advance != null) {
                return advance;
            }
            if (shift == 0) {
                firstShift = naturalRate(step);
            }
            shift = shift == 0 ? firstShift : 4 * shift;
            forcing = LOOSEST;
            if (shift == 0) {
                break;
            }
        }
        return null;
    }

    private @Nullable Advance search(double[] step, double[] damping, double predicted) {
        double[] inertia = LinearOperator.diagonal(damping).times(step);
        double shortest = 0.5;
        for (double length = 1; length >= shortest; length /= 2) {
            Linearisation trial = problem.at(Vectors.plus(point.state(), length, step), point.control());
            double ratio = Vectors.norm(comm, Vectors.plus(trial.residual(), length, inertia)) / norm;
            if (ratio <= 1 - 0.1 * length) {
                String safeguard = shift != 0 ? "pseudo-transient" : length < 1 ? "backtrack" : "";
                double before = norm;
                point = trial;
                norm = Vectors.norm(comm, trial.residual());
                // Eisenstat and Walker's first choice: solve only as well as the linear model has just predicted.
                forcing = shift != 0 ? LOOSEST : Math.max(1e-6, Math.abs(norm / before - predicted));
                shift *= length < 1 ? 1 : Math.max(0.1, Math.min(0.7, 1.5 * ratio));
                shift = Math.abs(shift) < 1e-3 * Math.abs(firstShift) ? 0 : shift;
                return new Advance(length, safeguard);
            }
            // No time step cures leaving the equations' domain, or an overshoot in a row without mass.
            if ((!Double.isFinite(ratio) || ratio > 1e3 || Math.abs(shift) > 20 * Math.abs(firstShift))
                    && length > 1e-12) {
                shortest = length / 4;
            }
        }
        return null;
    }

    /**
     * The inverse of the time in which the present residual would change the states by their own size, with the sign of
     * the Jacobian's trace, since a user may write the equations either way round.
     */
    private double naturalRate(double[] rejected) {
        double[] mass = problem.stateMass();
        double[] probe = new double[mass.length];
        double[] sums = new double[4];
        Random random = new Random(comm.rank());
        for (int i = 0; i < mass.length; i++) {
            if (mass[i] > 0) {
                probe[i] = random.nextBoolean() ? 1 : -1;
                sums[0] += point.residual()[i] * point.residual()[i] / mass[i];
                sums[1] += mass[i] * point.state()[i] * point.state()[i];
                sums[2] += mass[i] * rejected[i] * rejected[i];
            }
        }
        sums[3] = Vectors.localDot(probe, point.stateJacobian().times(probe));
        comm.sum(sums);
        double size = sums[1] > 0 ? sums[1] : sums[2] > 0 ? sums[2] : 1;
        return Math.copySign(Math.sqrt(sums[0] / size), sums[3]);
    }
}
