package org.costate.optimise.lnks;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.costate.team.Journal;
import org.costate.team.Settings;
import org.costate.team.StepRecord;
import org.costate.team.Team;

/** The driver's side of a full-space solve: it takes and records steps, and adapts forcing, penalty and barrier. */
final class Globalisation {
    private static final String PENALTY = "penalty";
    private static final String FORCING = "forcing";
    private static final String FEASIBLE_PATH = "feasible_path";
    private static final double LOOSEST = 0.1;
    /** The steps that may follow a rise of the merit function before it must have been made good. */
    private static final int GRACE = 2;

    /** A step is short below this length, and so many of those in a row are a crawl. */
    private static final double SHORT = 0.2;

    private static final int CRAWL = 7;

    private final Team team;
    private final Journal journal;
    private final double tolerance;
    private final List<String> safeguards = new ArrayList<>();
    private PointStatus status;
    private Merit merit;
    private Damping damping = Damping.NONE;
    private double forcing;
    private double barrier;
    private int tries;
    private int krylovIterations;
    private int sinceRise = -1;
    private double residualAtRise;
    private boolean cautious;
    private boolean feasiblePath;
    private int setbacks;
    private int shortSteps;
    private double residualAtRestoration = Double.POSITIVE_INFINITY;

    Globalisation(Team team, Settings settings, Journal journal) {
        this.team = team;
        this.journal = journal;
        Map<String, Double> memory = Map.copyOf(journal.memory());
        tolerance = settings.get(Settings.TOLERANCE);
        merit = new Merit(settings.get(Settings.MERIT).equals("l1"), memory.getOrDefault(PENALTY, 0.0));
        forcing = memory.getOrDefault(FORCING, LOOSEST);
        feasiblePath = memory.getOrDefault(FEASIBLE_PATH, 0.0) > 0;
        status = team.run("first guess", worker -> SqpState.begin(worker, settings, memory));
        barrier = status.memory().getOrDefault(SqpState.BARRIER, 0.0);
        if (journal.recorded() == 0) {
            record(0);
        }
    }

    PointStatus status() {
        return status;
    }

    double damping() {
        return damping.share();
    }

    boolean wasShort() {
        return shortSteps > 0;
    }

    boolean crawls() {
        return shortSteps >= CRAWL;
    }

    /** Takes a step along a direction, unless the direction is flawed or no length of it is acceptable. */
    boolean stepAlong(Direction direction) {
        boolean own = tries++ == 0;
        double eta = Math.min(LOOSEST, Math.max(forcing, 0.3 * tolerance / status.worst()));
        double tau = barrier;
        boolean feasible = feasiblePath;
        SqpState.Offer offer = team.run(label(), worker -> SqpState.of(worker).propose(direction, eta, tau, feasible));
        krylovIterations += offer.krylovIterations();
        boolean curved = direction instanceof NewtonDirection newton && !newton.gaussNewton();
        if (offer.proposal() == null) {
            note(offer.flaw());
            return refuse(curved);
        }
        boolean mayRise = own && !cautious && direction instanceof NewtonDirection;
        Optional<LineSearch.Accepted> found =
                new LineSearch(team, label(), offer.proposal(), merit).run(direction.shortest(), mayRise);
        if (found.isEmpty()) {
            return refuse(curved);
        }
        LineSearch.Accepted accepted = found.get();
        note(own && !(curved && damping.share() > 0) ? "" : direction.name());
        damping = curved && accepted.length() == offer.proposal().longest() ? damping.afterWholeStep() : damping;
        note(accepted.safeguard());
        boolean rises = sinceRise < 0 && accepted.safeguard().equals(LineSearch.NON_MONOTONE);
        PointStatus before = status;
        status = team.run(label(), worker -> SqpState.of(worker).accept(rises));
        residualAtRise = rises ? before.norm() : residualAtRise;
        sinceRise += rises || sinceRise >= 0 ? 1 : 0;
        cautious = false;
        boolean astray = accepted.length() < offer.proposal().longest()
                && status.equations() > Math.max(SqpState.ROUGHLY, 0.5 * before.equations());
        setbacks = astray ? setbacks + 1 : 0;
        shortSteps = accepted.length() < SHORT ? shortSteps + 1 : 0;
        merit = accepted.merit();
        adapt(before, accepted.length(), offer.reduction());
        record(accepted.length());
        return true;
    }

    /** Goes back to where the merit function was allowed to rise, if neither it nor the residual has since come down. */
    boolean retreatIfRisen() {
        if (sinceRise < GRACE) {
            return false;
        }
        sinceRise = -1;
        if (status.norm() < 0.25 * residualAtRise) {
            return false;
        }
        Merit.Parts[] parts = team.run(label(), worker -> SqpState.of(worker).compareWithAnchor());
        if (merit.of(parts[1]) <= merit.of(parts[0])) {
            return false;
        }
        status = team.run(label(), worker -> SqpState.of(worker).retreat());
        cautious = true;
        note("watchdog");
        record(0);
        return true;
    }

    /** Restores the equations if shortened steps keep failing to bring them nearer. */
    boolean restoreIfAstray() {
        return setbacks >= 2 && restore();
    }

    /**
     * Solves equations and adjoint afresh, unless that has been tried and has not helped. From then on the equations are
     * solved at every trial point.
     */
    boolean restore() {
        setbacks = 0;
        if (!(status.worst() < 0.5 * residualAtRestoration)) {
            return false;
        }
        residualAtRestoration = status.worst();
        double accuracy = Math.max(0.1 * tolerance, Math.min(1e-4, 1e-2 * status.equations()));
        status = team.run(label(), worker -> SqpState.of(worker).restore(accuracy));
        merit = new Merit(merit.l1(), 0);
        forcing = 1e-3;
        feasiblePath = true;
        sinceRise = -1;
        note("restoration");
        record(0);
        return true;
    }

    private boolean refuse(boolean curved) {
        damping = curved ? damping.afterRefusal() : damping;
        return false;
    }

    private void adapt(PointStatus before, double length, double reduction) {
        // Eisenstat and Walker (1996), choice 1: solve only as well as the linear model has just predicted.
        double predicted = 1 - length * (1 - reduction);
        forcing = Math.max(Math.abs(status.norm() / before.norm() - predicted), 1e-2 * Math.min(forcing, LOOSEST));
        if (status.gap() > 0) {
            double shrink = length > 0.9 ? Math.max(0.02, Math.min(0.2, Math.sqrt(status.worst()))) : 1 - 0.8 * length;
            // A barrier far below the tolerance would only press values against their limits.
            double enough = 0.01 * tolerance / status.centring();
            barrier = Math.min(barrier, Math.max(shrink, enough) * Math.max(barrier, status.gap()));
            forcing = Math.max(1e-3, Math.min(forcing, 1e-2));
        }
    }

    private void note(String safeguard) {
        if (!safeguard.isEmpty() && !safeguards.contains(safeguard)) {
            safeguards.add(safeguard);
        }
    }

    private void record(double length) {
        Map<String, Double> memory = new HashMap<>(status.memory());
        memory.putAll(Map.of(
                PENALTY,
                merit.penalty(),
                FORCING,
                forcing,
                SqpState.BARRIER,
                barrier,
                FEASIBLE_PATH,
                feasiblePath ? 1.0 : 0.0));
        journal.record(
                new StepRecord(
                        status.objective(),
                        Math.max(status.equations(), status.violation()),
                        status.adjoint(),
                        Math.max(status.control(), status.constraints()),
                        length,
                        krylovIterations,
                        status.innerIterations(),
                        String.join(" ", safeguards)),
                memory);
        safeguards.clear();
        krylovIterations = 0;
        tries = 0;
    }

    private String label() {
        return "Newton step " + journal.recorded();
    }
}
