package org.costate.optimise.shape;

import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;
import org.costate.nonlinear.SolverWork;
import org.costate.optimise.ControlSizes;
import org.costate.optimise.OptimalityError;
import org.costate.optimise.OptimiserOptions;
import org.costate.optimise.reduced.Curvature;
import org.costate.optimise.reduced.Evaluation;
import org.costate.optimise.reduced.ReducedPoint;
import org.costate.optimise.reduced.ReducedProblem;
import org.costate.problem.ControlSpace;
import org.costate.problem.Iterate;
import org.costate.team.Memory;
import org.costate.team.Outcome;
import org.costate.team.Safeguard;
import org.costate.team.StepRecord;
import org.costate.team.Stepping;
import org.costate.team.Worker;
import org.jspecify.annotations.Nullable;

/**
 * One rank's run of a {@link ShapeMethod}. Every iterate satisfies the equations.
 *
 * <p>With all nodes free the discrete problem has no minimum, since nodes slide until cells collapse. So steps are the
 * displacements that normal forces give a reference shape. That follows the iterate while the steps are long. Once they are
 * short it stays, and with it the space of steps, in which Newton's method then converges quadratically.
 */
final class ShapeDescent implements Stepping {
    private static final String REFERENCE = "shape_reference";

    /** The strain of a cell, beside the reference shape, at which the iterate becomes the reference. */
    private static final double STALE = 0.1;

    private static final double LOOSEST = 0.1;

    /** A step of this mean strain, or that lowers the objective by this share, has gained something. */
    private static final double GAIN = 1e-3;

    private static final int MOST_IDLE_STEPS = 10;

    /** Gauss-Newton serves while a step removes this share of the objective (Fletcher and Xu, 1987). */
    private static final double SMALL_RESIDUAL = 0.2;

    /** The objective sums many rounded terms of states that are themselves rounded. */
    private static final double MERIT_NOISE = 1e-12;

    /** Negative curvature below this share of the typical one is the discretisation's, along a flat valley. */
    private static final double SADDLE = 0.05;

    private final Worker worker;
    private final Memory memory;
    private final OptimiserOptions options;
    private final Curvature curvature;
    private final ReducedProblem problem;
    private final ShapeSpace shape;
    private final SolverWork work = new SolverWork();
    private int counted;
    private @Nullable Reached reached;

    /** @param saddle whether the point is stationary, but has negative curvature */
    private record Reached(ShapePoint point, double[] reference, ShapeMeasure measure, ShapeState state, boolean saddle) {}

    ShapeDescent(Worker worker, Memory memory, OptimiserOptions options, Curvature curvature) {
        this.worker = worker;
        this.memory = memory;
        this.options = options;
        this.curvature = curvature;
        problem = ReducedProblem.of(worker);
        shape = worker.get(ShapeSpace.class);
        counted = problem.innerIterations();
    }

    @Override
    public Report begin(int number) {
        Iterate guess = worker.iterate();
        ControlSpace space = problem.controlSpace();
        double[] control = space.project(guess.control());
        Evaluation evaluation = problem.at(control, guess);
        if (!(evaluation instanceof ReducedPoint solved)) {
            StepRecord none = new StepRecord(Double.NaN, Double.NaN, Double.NaN, Double.NaN, 0, 0, 0, "");
            return new Report(
                    number == 0 ? none : null,
                    memory,
                    Double.NaN,
                    Outcome.stopped((number == 0 ? "On the first shape, " : "At step " + number + ", ")
                            + ((Evaluation.Failure) evaluation).reason()
                            + ". Try other `initial` values or [continuation]."));
        }
        ControlSizes sizes = ControlSizes.recall(memory, space, control);
        sizes.first()[shape.field()] = shape.length();
        if (Arrays.stream(sizes.first()).anyMatch(size -> size == 0)) {
            double[] none = new double[problem.constraints().size()];
            sizes = sizes.completed(
                    space, solved.objective(), solved.adjoint(none).gradient(), solved.gaussNewtonHessian(none, 1e-3));
        }
        ShapeState state = ShapeState.recall(memory, sizes);
        double[] reference = guess.extras().getOrDefault(REFERENCE, control);
        ShapePoint point = point(solved, shape.extension(reference), state, guess.constraintMultipliers());
        ShapeMeasure measure = ShapeMeasure.of(problem, shape, point, state, options.tolerance());
        return report(new Reached(point, reference, measure, state, false), number, false, 0, 0);
    }

    @Override
    public Report step(int number) {
        Reached from = weighted(Objects.requireNonNull(reached));
        ShapeState state = from.state();
        double error = from.measure().error().value();
        double forcing = Math.min(LOOSEST, Math.max(Math.sqrt(error) / 10, LOOSEST * options.tolerance() / error));
        QuadraticModel model = model(from, from.saddle() ? LOOSEST : state.progress().forcing(forcing));
        if (from.saddle()) {
            model.explore();
 work.note(Safeguard.SADDLE);
        }
        if (state.newton() && curvature != Curvature.NEWTON) {
            work.note(Safeguard.NEWTON);
        }
        double rounding = Math.max(MERIT_NOISE, 10 * from.point().solved().accuracy())
                * (Math.abs(from.point().objective()) + state.curvature());
        return new TrialSearch(problem, shape, from.point(), model, relaxation(from), rounding, work)
                .search(from.saddle() ? ShapeState.FIRST_RADIUS : state.radius())
                .map(found -> accept(from, found, number, model.products()))
                .orElseGet(() -> new Report(
                        null,
                        Memory.EMPTY,
                        error,
                        from.saddle() || from.measure().error().withinRounding() ? optimum(from) : failure(from)));
    }

    /** Until the barrier acts, its weight is such that one flattened cell counts like a strain of 1 in that cell. */
    private Reached weighted(Reached at) {
        ShapePoint p = at.point();
        ShapeState s = at.state();
        if (p.barrier().value() > 0 && s.barrierWeight() > 0) {
            return at;
        }
        double weight = s.curvature() > 0 ? s.curvature() : p.whole().norm(p.whole().restricted(p.gradient()));
        ShapeState state = new ShapeState(s.radius(), s.curvature(), weight, s.newton(), s.progress(), s.sizes());
        ShapePoint point = p.barrier().value() > 0
                ? point(p.solved(), p.whole().extension(), state, p.multipliers())
                : p.withBarrierWeight(weight);
        return new Reached(point, at.reference(), at.measure(), state, at.saddle());
    }

    private QuadraticModel model(Reached at, double forcing) {
        boolean newton = at.state().newton() || at.saddle();
        LinearOperator hessian =
                at.point().hessian(newton ? Curvature.NEWTON : curvature, Math.max(1e-10, 1e-4 * forcing));
        return new QuadraticModel(problem, at.point(), hessian, forcing, options.mostKrylov());
    }

    /** A step of Newton's kind on the cells' distortion, whose Hessian is about twice the elastic energy's. */
    private TrialSearch.@Nullable Relaxation relaxation(Reached at) {
        double[] control = at.point().control();
        if (problem.comm().any(!Arrays.equals(control, at.reference()))) {
            return null;
        }
        double[] gradient = Vectors.scaled(-0.5, shape.distortionGradient(control));
        double[] vector = at.point().whole().extension().tangential(gradient);
        double length = Math.sqrt(Vectors.dot(problem.comm(), gradient, vector));
        return length > 0 ? new TrialSearch.Relaxation(vector, length) : null;
    }

    private Report accept(Reached from, TrialSearch.Found found, int number, int products) {
        ShapeState state = from.state();
        double[] control = found.point().control();
        boolean stale = shape.deformation(from.reference(), control).strain() > STALE;
        if (stale) {
            work.note(Safeguard.NEW_REFERENCE);
        }
        double before = from.point().solved().objective();
        double fall = (before - found.point().objective()) / Math.abs(before);
        double typical = found.step().program().typicalCurvature();
        ShapeState next = new ShapeState(
                found.radius(),
                typical > 0 ? typical : state.curvature(),
                state.barrierWeight(),
                state.newton() || !(fall >= SMALL_RESIDUAL),
                state.progress(),
                state.sizes());
        double[] guess = from.point().multipliers().clone();
        double[] sides = found.step().sides();
        Arrays.setAll(guess, k -> guess[k] != 0 ? guess[k] : sides[k] * Double.MIN_NORMAL);
        ShapePoint point = point(
                found.point(), stale ? shape.extension(control) : from.point().whole().extension(), next, guess);
        ShapeMeasure measure = ShapeMeasure.of(problem, shape, point, next, options.tolerance());
        boolean gained = found.step().length() > GAIN || fall > GAIN;
        return report(
                new Reached(
                        point,
                        stale ? control : from.reference(),
                        measure,
                        next.with(state.progress().after(measure.error(), gained)),
                        false),
                number,
                state.progress().limitedByRounding(measure.error()),
                found.shortening(),
                products);
    }

    private ShapePoint point(ReducedPoint solved, ShapeSpace.Extension extension, ShapeState state, double[] guess) {
        ControlSpace space = problem.controlSpace();
        double[] weights = space.scaled(state.sizes().grownTo(space, solved.control()))
                .massDiagonal();
        StepMetric metric = new StepMetric(problem.comm(), extension, weights)
                .holding(i -> space.fields().index()[i] == shape.field());
        return ShapePoint.at(problem, solved, shape.barrier(solved.control()), state.barrierWeight(), metric, guess);
    }

    /** Makes a point the worker's iterate, and judges it. */
    private Report report(Reached at, int number, boolean limitedByRounding, double length, int products) {
        OptimalityError error = at.measure().error();
        if (limitedByRounding && error.value() > options.tolerance()) {
            work.note(Safeguard.ROUNDING);
        }
        boolean stationary = limitedByRounding || error.value() <= options.tolerance();
        boolean saddle = stationary && isSaddle(at);
        reached = new Reached(at.point(), at.reference(), at.measure(), at.state(), saddle);
        worker.accept(at.point().adjoint().iterate().withExtras(Map.of(REFERENCE, at.reference())));
        work.add(problem.innerIterations() - counted);
        counted = problem.innerIterations();
        problem.takeSafeguards().forEach(work::note);
        Outcome outcome = null;
        if (!Double.isFinite(error.value() + at.point().objective())) {
            outcome = Outcome.notANumber(number);
        } else if (stationary) {
            outcome = saddle ? null : optimum(at);
        } else if (at.state().progress().idleSteps() >= MOST_IDLE_STEPS || MeshLimit.hasCollapsed(shape, at.point())) {
            outcome = failure(at);
        }
        return new Report(
                error.row(at.point().solved().objective(), length, products, work),
                at.state().memory(),
                error.value(),
                outcome);
    }

    private boolean isSaddle(Reached at) {
        QuadraticModel model = new QuadraticModel(
                problem, at.point(), at.point().hessian(Curvature.NEWTON, 1e-6), LOOSEST, options.mostKrylov());
        DenseProgram program = model.explore();
        return program.leastCurvature() < -SADDLE * program.typicalCurvature();
    }

    

    private Outcome optimum(Reached at) {
        return MeshLimit.atOptimum(shape, at.point(), at.state().curvature());
    }

    private Outcome failure(Reached at) {
        if (at.point().barrier().value() > 0 || MeshLimit.hasCollapsed(shape, at.point())) {
            return MeshLimit.reached(shape, at.point());
        }
        return at.measure().violation() > Math.sqrt(options.tolerance())
                ? Outcome.INFEASIBLE
                : Outcome.stalled(at.measure().error().value());
    }
}
