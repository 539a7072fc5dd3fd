package org.costate.optimise.lnks;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.costate.linalg.Vectors;
import org.costate.nonlinear.StateSolver;
import org.costate.optimise.kkt.KktMatrix;
import org.costate.optimise.kkt.KktPoint;
import org.costate.optimise.kkt.KktVector;
import org.costate.optimise.quasinewton.Pairs;
import org.costate.problem.Iterate;
import org.costate.problem.Linearisation;
import org.costate.problem.Problem;
import org.costate.team.Settings;
import org.costate.team.Worker;
import org.jspecify.annotations.Nullable;

/** What one rank holds of a full-space solve between stages. Each method that the driver calls is one stage. */
final class SqpState {
    static final String BARRIER = "barrier";

    /** How well the equations are solved before the first step, and after a failed one. */
    static final double ROUGHLY = 1e-3;

    /** The Newton steps that the equations get from a point near a solution. */
    private static final int NEARBY_STEPS = 20;

    /** A direction as the driver hears of it. The proposal is missing if the direction is flawed. */
    record Offer(@Nullable Proposal proposal, int krylovIterations, double reduction, String flaw)
            implements Serializable {}

    private final Worker worker;
    private final Settings settings;
    private final OptimalityError gauge;
    private final KktPreconditionerCache approximations;
    private KktPoint point;
    private KktPoint foothold;
    private double tau;
    private int reported;
    private @Nullable Scales scales;
    private @Nullable KktMatrix convexMatrix;
    private @Nullable Line line;
    private @Nullable KktPoint anchor;
    private QuasiNewtonDirection.@Nullable Origin origin;

    /** Starts from the worker's iterate: as it is when resuming, and otherwise with equations and adjoint solved roughly. */
    private SqpState(Worker worker, Settings settings, Map<String, Double> memory) {
        this.worker = worker;
        this.settings = settings;
        Problem problem = worker.problem();
        Iterate iterate = worker.iterate();
        boolean resumed = memory.containsKey(BARRIER);
        double[] control = resumed ? iterate.control() : Start.controlsInside(problem, iterate.control());
        StateSolver states = StateSolver.solve(
                problem, problem.at(iterate.state(), control), resumed ? Double.MAX_VALUE : ROUGHLY, worker::progress);
        gauge = new OptimalityError(settings.get(Settings.TOLERANCE), memory);
        gauge.follow(states.yardstick());
        reported = -states.iterations();
        tau = memory.getOrDefault(BARRIER, 1.0);
        point = Start.centred(problem, states.point(), iterate, memory, tau);
        foothold = withoutMatrices(point);
        approximations =
                new KktPreconditionerCache(point, states.preconditioning(), Pairs.from(iterate.extras()), settings);
    }

    static PointStatus begin(Worker worker, Settings settings, Map<String, Double> memory) {
        SqpState search = new SqpState(worker, settings, memory);
        worker.keep(SqpState.class, search);
        if (!memory.containsKey(BARRIER)) {
            search.solveAdjoint();
            search.tau = Start.barrierParameter(search.point);
            search.point =
                    Start.centred(worker.problem(), search.point.linearisation(), search.iterate(), memory, search.tau);
        }
        search.gauge.calibrate(
                search.point, search.convexMatrix().hessian(), search.approximations.statePreconditioner());
        PointStatus status = search.status();
        // The first guess may be the optimum, which only an accurate adjoint shows.
        double tolerance = settings.get(Settings.TOLERANCE);
        for (int tries = 0; tries < 8 && looksOptimal(status, tolerance); tries++) {
            search.solveAdjoint();
            status = search.status();
        }
        return status;
    }

    private static boolean looksOptimal(PointStatus status, double tolerance) {
        return status.equations() <= tolerance
                && status.worst() > tolerance
                && status.control() <= 10 * status.adjoint();
    }

    static SqpState of(Worker worker) {
        return worker.get(SqpState.class);
    }

    /** @param feasiblePath whether the equations are solved at every trial point */
    Offer propose(Direction direction, double forcing, double barrier, boolean feasiblePath) {
        tau = barrier;
        approximations.moveTo(point);
        Direction.Found found = direction.find(this, forcing);
        reported += found.applications();
        line = new Line(
                point, found.step(), found.scales(), tau, feasiblePath ? this::projected : UnaryOperator.identity());
        Proposal proposal = found.flaw().isEmpty() ? line.proposal() : null;
        return new Offer(proposal, found.krylovIterations(), found.reduction(), found.flaw());
    }

    Merit.Parts correct(double length) {
        return line().corrected(length, approximations.stateInverse().within(1e-2));
    }

    boolean straighten() {
        line().straighten();
        return true;
    }

    /** Takes the line's trial point, and remembers the point left as the one to beat if asked to. */
    PointStatus accept(boolean anchored) {
        if (anchored) {
            anchor = withoutMatrices(point);
        }
        moveTo(line().trial());
        return status();
    }

    /** The merit function's parts at the remembered point, and at the present one. */
    Merit.Parts[] compareWithAnchor() {
        Line measure =
                new Line(point, residual(), scales().completedBy(point, residual()), tau, UnaryOperator.identity());
        return new Merit.Parts[] {measure.parts(Objects.requireNonNull(anchor)), measure.parts(point)};
    }

    PointStatus retreat() {
        moveTo(Objects.requireNonNull(anchor));
        return status();
    }

    /**
     * Solves equations and adjoint again for the present controls, or else goes back to where the equations last held.
     * It forgets the pairs.
     */
    PointStatus restore(double accuracy) {
        StateSolver states = solved(point.linearisation(), accuracy);
        if (!states.converged()) {
            states = solved(
                    worker.problem()
                            .at(
                                    foothold.linearisation().state(),
                                    point.linearisation().control()),
                    accuracy);
        }
        moveTo(states.converged() ? point.with(states.point(), foothold.multiplier()) : withoutMatrices(foothold));
        approximations.moveTo(point);
        approximations.forget();
        solveAdjoint();
        return status();
    }

    KktPoint point() {
        return point;
    }

    KktVector residual() {
        return point.residual(tau);
    }

    /** The Gauss-Newton matrix, assembled once for each point. */
    KktMatrix convexMatrix() {
        if (convexMatrix == null) {
            convexMatrix = KktMatrix.gaussNewton(point);
        }
        return convexMatrix;
    }

    /** A residual as large as the terms that a step brings, for the scales that are still zero. */
    KktVector imageOfControls(KktVector step) {
        Linearisation at = point.linearisation();
        return new KktVector(
                at.stateJacobian().transposeTimes(step.multiplier()),
                at.controlJacobian().transposeTimes(step.multiplier()),
                at.controlJacobian().times(step.control()),
                KktMatrix.constraintChange(point, step));
    }

    Scales scales() {
        return Objects.requireNonNull(scales);
    }

    Line line() {
        return Objects.requireNonNull(line);
    }

    Settings settings() {
        return settings;
    }

    KktPreconditionerCache approximations() {
        return approximations;
    }

    QuasiNewtonDirection.@Nullable Origin origin() {
        return origin;
    }

    void origin(QuasiNewtonDirection.Origin next) {
        origin = next;
    }

    void progress(String text) {
        worker.progress(text);
    }

    /** The point with its equations solved, or with states that are not a number if they cannot be. */
    private KktPoint projected(KktPoint trial) {
        StateSolver states = solved(trial.linearisation(), ROUGHLY * ROUGHLY);
        double[] control = trial.linearisation().control();
        return trial.with(
                states.converged()
                        ? states.point()
                        : worker.problem()
                                .at(Vectors.scaled(Double.NaN, states.point().state()), control),
                trial.multiplier());
    }

    private StateSolver solved(Linearisation from, double accuracy) {
        StateSolver states = StateSolver.solve(worker.problem(), from, accuracy, NEARBY_STEPS, worker::progress);
        reported -= states.iterations();
        return states;
    }

    private KktPoint withoutMatrices(KktPoint kept) {
        Linearisation at = kept.linearisation();
        return kept.with(worker.problem().at(at.state(), at.control()), kept.multiplier());
    }

    private void moveTo(KktPoint next) {
        point = next;
        convexMatrix = null;
        line = null;
    }

    private void solveAdjoint() {
        double[] step = approximations
                .stateInverse()
                .within(1e-2)
                .transposeTimes(point.gradient().state());
        moveTo(point.with(point.linearisation(), Vectors.plus(point.multiplier(), -1, step)));
    }

    private Iterate iterate() {
        return new Iterate(
                point.linearisation().state(),
                point.linearisation().control(),
                point.multiplier(),
                point.constraintMultipliers(),
                approximations.pairs().into(Map.of()));
    }

    /** Measures the present point, and makes it the worker's iterate. */
    private PointStatus status() {
        worker.accept(iterate());
        OptimalityError.Reading reading = gauge.read(point, approximations.statePreconditioner(), tau);
        if (reading.equations() <= ROUGHLY) {
            foothold = withoutMatrices(point);
        }
        scales = reading.scales();
        Map<String, Double> memory = new HashMap<>(gauge.memory());
        memory.put(BARRIER, tau);
        for (int k = 0; k < point.slacks().values().length; k++) {
            memory.put(Start.SLACK + k, point.slacks().values()[k]);
        }
        double weight = point.barrierWeight();
        double gap = point.comm().sum(point.controls().gap()) + point.slacks().gap();
        int inner = approximations.applications() - reported;
        reported += inner;
        return new PointStatus(
                point.linearisation().objective(),
                reading.equations(),
                reading.adjoint(),
                reading.control(),
                reading.constraints(),
                reading.violation(),
                reading.centring(),
                reading.scales().completedBy(point, residual()).norm(point, residual()),
                weight > 0 ? gap / weight : 0,
                Vectors.norm(point.comm(), point.linearisation().control()),
                inner,
                Map.copyOf(memory));
    }
}
