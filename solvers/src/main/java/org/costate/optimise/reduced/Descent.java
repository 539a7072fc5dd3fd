package org.costate.optimise.reduced;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;
import org.costate.optimise.quasinewton.Pairs;
import org.costate.problem.Iterate;
import org.costate.team.Outcome;
import org.costate.team.Settings;
import org.costate.team.StepRecord;
import org.costate.team.Worker;
import org.jspecify.annotations.Nullable;

/** One rank's run of a reduced method. All that it holds can be made again from the iterate and the memory. */
final class Descent {
    private static final double LOOSEST_FORCING = 0.1;
    /** Controls that have grown by this factor, always downhill, are taken to grow for ever. */
    private static final double RUNAWAY = 1e14;

    /** The share of its slope that a step may leave, if the objective is to count as quadratic. */
    private static final double QUADRATIC = 1e-5;

    private final Worker worker;
    private final Settings settings;
    private final Curvature curvature;
    private final Goal goal;
    private final Memory memory;
    private final ReducedProblem problem;
    private final Metric metric;
    private final Multipliers multipliers;
    private Pairs pairs;
    private int innerIterations;
    private @Nullable AugmentedLagrangianPoint position;

    Descent(Worker worker, Settings settings, Curvature curvature, Goal goal, Memory memory) {
        this.worker = worker;
        this.settings = settings;
        this.curvature = curvature;
        this.goal = goal;
        this.memory = memory;
        problem = ReducedProblem.of(worker);
        metric = new Metric(problem.comm(), problem.controlSpace());
        multipliers = new Multipliers(metric, memory);
        pairs = Pairs.from(worker.iterate().extras());
        innerIterations = problem.innerIterations();
    }

    /** Solves the equations at the worker's iterate, which is a first guess or a stored step. */
    Report begin() {
        Iterate guess = worker.iterate();
        Evaluation evaluation = problem.at(metric.space().project(guess.control()), guess);
        if (!(evaluation instanceof ReducedPoint point)) {
            return unsolvable(((Evaluation.Failure) evaluation).reason());
        }
        List<double[]> normals = AugmentedLagrangianPoint.normalsAt(point);
        List<Penalty> penalties =
                multipliers.penalties(problem.constraints(), point, normals, guess.constraintMultipliers());
        AugmentedLagrangianPoint first = AugmentedLagrangianPoint.at(point, penalties, normals);
        if (!Double.isFinite(first.merit() + metric.dualNorm(first.gradient()))) {
            return unsolvable("the objective or its gradient is not finite");
        }
        if (!memory.has(Memory.FORCING)) {
            memory.set(Memory.FORCING, LOOSEST_FORCING);
            memory.set(Memory.FIRST_SIZE, metric.norm(point.control()));
            if (memory.get(Memory.FIRST_SIZE) > 0) {
                double terms = metric.dualNorm(point.gaussNewtonHessian(new double[normals.size()], 1e-2)
                        .times(point.control()));
                memory.set(Memory.FIRST_TERMS, Double.isFinite(terms) ? terms : 0);
            }
        }
        return accept(first, 0, 0, "");
    }

    Report step() {
        AugmentedLagrangianPoint reached = Objects.requireNonNull(position);
        Residuals residuals = Residuals.of(reached, metric, memory, goal);
        AugmentedLagrangianPoint from = multipliers.update(reached, residuals, goal);
        double rounding = 1e-10 * (Math.abs(from.merit()) + residuals.terms() * metric.norm(from.control()));

        Directions directions = new Directions(
                metric,
                settings,
                from,
                pairs,
                memory.get(Memory.FORCING),
                worker.find(MeshHierarchy.class).orElse(MeshHierarchy.NONE));
        ReducedDirection direction = directions.find(curvature);
        Optional<ProjectedLineSearch.Found> found = search(from, direction, rounding);
        if (found.isEmpty()) {
            direction = directions.steepest();
            found = search(from, direction, rounding);
        }
        if (found.isEmpty()) {
            return stuck(from, residuals);
        }
        AugmentedLagrangianPoint to = found.get().position();
        learn(from, found.get(), direction);
        adaptForcing(from, to, found.get().length());
        String safeguard = direction.safeguard().isEmpty() ? found.get().safeguard() : direction.safeguard();
        return accept(to, found.get().length(), direction.krylovIterations(), safeguard);
    }

    private Optional<ProjectedLineSearch.Found> search(
            AugmentedLagrangianPoint from, ReducedDirection direction, double rounding) {
        double reach = memory.get(Memory.REACH);
        // Without any curvature a step has no length of its own, so it starts from that of the last.
        double natural = direction.pairs().isEmpty() ? Math.max(1, memory.get(Memory.STRETCH)) : 1;
        double first = reach > 0 ? Math.min(1, reach / metric.norm(direction.step())) : natural;
        return new ProjectedLineSearch(problem, metric, from, direction.step(), rounding).search(first);
    }

    /** Where CG gave no pairs, takes the Lagrangian's curvature along the step, since the penalties' is known. */
    private void learn(AugmentedLagrangianPoint from, ProjectedLineSearch.Found found, ReducedDirection direction) {
        AugmentedLagrangianPoint to = found.position();
        double[] move = Vectors.plus(to.control(), -1, from.control());
        double[] change = Vectors.plus(to.adjoint().gradient(), -1, from.lagrangianGradient(to.multipliers()));
        pairs = direction.krylovIterations() > 0 && direction.safeguard().isEmpty()
                ? renewed(direction.pairs(), from, to)
                : direction.pairs().plus(metric.comm(), move, change, settings.get(Settings.LBFGS_PAIRS));
        // A trial that cannot be solved is dear, so the next search starts near the length that could.
        memory.set(Memory.REACH, found.safeguard().equals("unsolvable-trial") ? 3 * metric.norm(move) : 0);
        memory.set(Memory.STRETCH, pairs.isEmpty() && found.safeguard().equals("extend") ? found.length() : 0);
        memory.setFirst(Memory.FIRST_SIZE, metric.norm(to.control()));
    }

    /** Total variation's Hessian changes far more than the misfit's does, so the pairs trade the old one for the new. */
    private Pairs renewed(Pairs known, AugmentedLagrangianPoint from, AugmentedLagrangianPoint to) {
        LinearOperator before = from.point().regularisation().matrix();
        LinearOperator after = to.point().regularisation().matrix();
        Pairs all = known;
        for (Pairs.Pair pair : known.list()) {
            double[] difference = Vectors.plus(after.times(pair.step()), -1, before.times(pair.step()));
            if (metric.dualNorm(difference) == 0) {
                return known;
            }
            all = all.plus(metric.comm(), pair.step(), Vectors.plus(pair.change(), 1, difference), Integer.MAX_VALUE);
        }
        return new Pairs(all.list().subList(known.list().size(), all.list().size()));
    }

    /**
     * The second choice of Eisenstat and Walker (1996), and no tighter than the goal needs. A whole CG step ends at the
     * least point of its line just where the model is exact, and then one more solve can finish.
     */
    private void adaptForcing(AugmentedLagrangianPoint from, AugmentedLagrangianPoint to, double length) {

        Residuals now = Residuals.of(to, metric, memory, goal);
        double ratio = now.gradientNorm() / metric.freeNorm(from.control(), from.gradient());
        double[] move = Vectors.plus(to.control(), -1, from.control());
        boolean exact = length == 1
                && Math.abs(metric.dot(to.gradient(), move)) < -QUADRATIC * metric.dot(from.gradient(), move);
        double forcing = Math.max(exact ? 0 : 0.9 * ratio * ratio, 0.1 * goal.tolerance() / now.control());
        memory.set(Memory.FORCING, forcing < LOOSEST_FORCING ? Math.max(forcing, 1e-8) : LOOSEST_FORCING);
    }

    private Report accept(AugmentedLagrangianPoint next, double length, int krylovIterations, String safeguard) {
        position = next;
        worker.accept(
                next.adjoint().iterate().withExtras(pairs.into(worker.iterate().extras())));
        for (int i = 0; i < next.penalties().size(); i++) {
            next.penalties().get(i).store(i, memory);
        }
        Residuals residuals = Residuals.of(next, metric, memory, goal);
        StepRecord step = new StepRecord(
                next.point().objective(),
                Math.max(next.point().stateResidual(), residuals.constraints()),
                next.adjoint().residual(),
                residuals.control(),
                length,
                krylovIterations,
                problem.innerIterations() - innerIterations,
                safeguard);
        innerIterations = problem.innerIterations();
        return new Report(step, memory.numbers(), verdict(next, residuals, step));
    }

    private @Nullable Outcome verdict(AugmentedLagrangianPoint at, Residuals residuals, StepRecord step) {
        double size = memory.get(Memory.FIRST_SIZE);
        if (size > 0 && metric.norm(at.control()) > RUNAWAY * Math.max(size, 1)) {
            return Outcome.UNBOUNDED;
        }
        if (residuals.meet(goal)) {
            return Math.max(step.stateResidual(), step.adjointResidual()) <= goal.tolerance()
                    ? Outcome.CONVERGED
                    : Outcome.stopped("The equations or their adjoint cannot be solved as exactly as solver.tolerance"
                            + " asks. Loosen it.");
        }
        return multipliers.stalled(false) ? Outcome.INFEASIBLE : null;
    }

    /** No step descends. If the multipliers are all that is wrong, changing them is the step. */
    private Report stuck(AugmentedLagrangianPoint from, Residuals residuals) {
        if (residuals.control() <= goal.tolerance()) {
            return accept(
                    AugmentedLagrangianPoint.at(from.point(), from.penalties(), from.normals()), 0, 0, "multipliers");
        }
        Outcome outcome = multipliers.stalled(true)
                ? Outcome.INFEASIBLE
                : Outcome.stopped(
                        "No step lowers the objective: the equations may have no solution nearby, or"
                                + " solver.tolerance may be below rounding. Try `costate check`, bounds or a looser tolerance.");
        return new Report(null, memory.numbers(), outcome);
    }

    private Report unsolvable(String reason) {
        StepRecord step = new StepRecord(Double.NaN, Double.NaN, Double.NaN, Double.NaN, 0, 0, 0, "");
        return new Report(
                step,
                memory.numbers(),
                Outcome.stopped("At the first guess of the controls, " + reason
                        + ". Try other `initial` values, [continuation] or solver.method = \"lnks\"."));
    }
}
