package org.costate.optimise.lnks;

import java.util.Optional;
import org.costate.team.Team;

/**
 * The driver's side of a line search (Biros and Ghattas, 2005, part II, algorithm 3, lines 9 to 13). It asks for the
 * Armijo decrease of the merit function, tries a second-order correction before it shortens the step, and may instead
 * accept a fall of the KKT residual.
 */
final class LineSearch {
    static final String NON_MONOTONE = "non-monotone";

    private static final double ARMIJO = 1e-4;
    /** A change of the merit function this small beside its value is rounding. */
    private static final double NOISE = 1e-11;

    /** A step that the workers hold as their trial point. */
    record Accepted(double length, Merit merit, String safeguard) {}

    private final Team team;
    private final String label;
    private final Proposal proposal;
    private final Merit merit;
    private final double value;
    private final double slope;

    LineSearch(Team team, String label, Proposal proposal, Merit previous) {
        this.team = team;
        this.label = label + ": line search";
        this.proposal = proposal;
        this.merit = previous.fitted(proposal);
        this.value = merit.of(proposal.here());
        this.slope = merit.of(proposal.slope());
    }

    /** @param mayRise whether a step may raise the merit function, if it halves the KKT residual */
    Optional<Accepted> run(double shortest, boolean mayRise) {
        double longest = proposal.longest();
        double reached = valueAt(longest);
        if (enough(longest, reached)) {
            return accept(longest, "");
        }
        if (Double.isFinite(reached)) {
            Line.Optimality optimality = optimality();
            if (drowned(reached, optimality)) {
                return accept(longest, "");
            }
            if (mayRise && optimality.ratio() <= 1 - 0.5 * longest) {
                return accept(longest, NON_MONOTONE);
            }
            double corrected =
                    merit.of(team.run(label, worker -> SqpState.of(worker).correct(longest)));
            if (enough(longest, corrected)) {
                return accept(longest, "second-order-correction");
            }
            if (corrected < reached) {
                reached = corrected;
            } else {
                team.run(label, worker -> SqpState.of(worker).straighten());
            }
        }
        for (double length = shorter(longest, reached);
                slope < 0 && length >= shortest * longest;
                length = shorter(length, reached)) {
            reached = valueAt(length);
            if (enough(length, reached) || (withinNoise(reached) && drowned(reached, optimality()))) {
                return accept(length, "backtrack");
            }
        }
        for (double length = longest / 2; mayRise && length >= longest / 4; length /= 2) {
            if (Double.isFinite(valueAt(length)) && optimality().ratio() <= 1 - 0.5 * length) {
                return accept(length, NON_MONOTONE);
            }
        }
        return Optional.empty();
    }

    private boolean enough(double length, double reached) {
        return slope < 0 && !withinNoise(reached) && reached <= value + ARMIJO * length * slope;
    }

    /** Where the merit function tells nothing, the residual or the slope decides (Hager and Zhang, 2005). */
    private boolean drowned(double reached, Line.Optimality optimality) {
        return withinNoise(reached)
                && (optimality.ratio() < 1
                        || (proposal.newtonSlope() < 0 && optimality.slope() <= -0.8 * proposal.newtonSlope()));
    }

    private boolean withinNoise(double reached) {
        return Math.abs(reached - value) <= NOISE * Math.abs(value);
    }

    /** The minimum of the parabola through what is known, kept between a tenth and a half of the last length. */
    private double shorter(double length, double reached) {
        double minimum = -slope * length * length / (2 * (reached - value - slope * length));
        return Double.isFinite(minimum) && minimum > 0
                ? Math.max(0.1 * length, Math.min(0.5 * length, minimum))
                : 0.5 * length;
    }

    private double valueAt(double length) {
        double reached =
                merit.of(team.run(label, worker -> SqpState.of(worker).line().at(length)));
        return Double.isFinite(reached) ? reached : Double.NaN;
    }

    private Line.Optimality optimality() {
        return team.run(label, worker -> SqpState.of(worker).line().optimality());
    }

    private Optional<Accepted> accept(double length, String safeguard) {
        return Optional.of(new Accepted(length, merit, safeguard));
    }
}
