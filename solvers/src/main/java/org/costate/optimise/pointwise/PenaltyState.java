package org.costate.optimise.pointwise;

import java.util.Optional;
import org.costate.team.Memory;

/**
 * The numbers that one pointwise constraint carries from step to step. With the iterate's multipliers they are all of its
 * state, and all are stored.
 *
 * @param weight ρ
 * @param firstLeast the least value of g at the first guess
 * @param norm {@link MultiplierEstimate#norm} when the multipliers last changed, or zero
 * @param objective f then
 * @param stalls the updates in a row after which the penalty outweighed the objective, and both stayed as they were
 */
record PenaltyState(double weight, double firstLeast, double firstGreatest, double norm, double objective, int stalls) {
    /** A g that is nearly zero beside its range, or nearly constant beside its size, is measured against this share of that. */
    private static final double LEAST_SHARE = 1e-3;

    /** An update that leaves more of the violation than this has had no effect. */
    private static final double STALLED = 0.9;

    /** A penalty of this many times the objective leaves a method nothing to do but lower the violation. */
    private static final double OUTWEIGHS = 1e3;

    private static final int STALLS_IF_INFEASIBLE = 3;

    static Optional<PenaltyState> recall(Memory memory, int constraint) {
        double[] numbers = memory.all(prefix(constraint), 6);
        return numbers[0] > 0
                ? Optional.of(
                        new PenaltyState(numbers[0], numbers[1], numbers[2], numbers[3], numbers[4], (int) numbers[5]))
                : Optional.empty();
    }

    Memory into(Memory memory, int constraint) {
        return memory.withAll(
                prefix(constraint), new double[] {weight, firstLeast, firstGreatest, norm, objective, stalls});
    }

    /**
     * What a violation is compared with: the size of g, unless g varies by only a small part of that, as a temperature in
     * kelvins does. The first guess counts towards that range, since g may be constant at the optimum.
     */
    double scale(MultiplierEstimate now) {
        double range = Math.max(firstGreatest, now.greatest()) - Math.min(firstLeast, now.least());
        double size = Math.max(Math.abs(now.least()), Math.abs(now.greatest()));
        return Math.max(Math.min(range, size), LEAST_SHARE * Math.max(range, size));
    }

    double error(MultiplierEstimate now) {
        return now.largest() == 0 ? 0 : Math.min(2, now.largest() / scale(now));
    }

    /** At an update of the multipliers. The weight grows while the violation falls slowly. */
    PenaltyState updated(MultiplierEstimate now, double f, MultiplierSchedule schedule, boolean holds) {
        double left = norm > 0 ? now.norm() / norm : 0.5;
        boolean stalled = !holds && left > STALLED;
        boolean futile = stalled && now.term() > OUTWEIGHS * Math.abs(f) && Math.abs(f - objective) <= Math.abs(f) / 2;
        double growth = holds || left <= schedule.contraction() ? 1 : Math.pow(schedule.growth(), stalled ? 2 : 1);
        return new PenaltyState(growth * weight, firstLeast, firstGreatest, now.norm(), f, futile ? stalls + 1 : 0);
    }

    /** @param stuck whether the method can go no further */
    boolean seemsInfeasible(boolean stuck) {
        return stalls >= (stuck ? 1 : STALLS_IF_INFEASIBLE);
    }

    private static String prefix(int constraint) {
        return "pointwise_" + constraint + "_";
    }
}
