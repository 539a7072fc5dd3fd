package org.costate.optimise.pointwise;

import java.util.Optional;
import org.costate.team.Memory;

/**
 * The numbers that one pointwise constraint carries from step to step. With the iterate's multipliers they are all of its
 * state, and all are stored.
 *
 * @param weight ρ
 * @param first the values of g at the first guess
 * @param norm {@link MultiplierEstimate#norm} when the multipliers last changed, or zero
 * @param objective f then
 * @param stalls the updates in a row after which the penalty outweighed the objective, and both stayed as they were
 */
record PenaltyState(double weight, ValueRange first, double norm, double objective, int stalls) {
    /** An update that leaves more of the violation than this has had no effect. */
    private static final double STALLED = 0.9;

    /** A penalty of this many times the objective leaves a method nothing to do but lower the violation. */
    private static final double OUTWEIGHS = 1e3;

    private static final int STALLS_IF_INFEASIBLE = 3;

    static Optional<PenaltyState> recall(Memory memory, int constraint) {
        double[] numbers = memory.all(prefix(constraint), 4);
        return ValueRange.recall(memory, constraint)
                .filter(first -> numbers[0] > 0)
                .map(first -> new PenaltyState(numbers[0], first, numbers[1], numbers[2], (int) numbers[3]));
    }

    Memory into(Memory memory, int constraint) {
        return first.into(memory, constraint)
                .withAll(prefix(constraint), new double[] {weight, norm, objective, stalls});
    }

    double scale(MultiplierEstimate now) {
        return now.range().scale(first);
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
        return new PenaltyState(growth * weight, first, now.norm(), f, futile ? stalls + 1 : 0);
    }

    /** @param stuck whether the method can go no further */
    boolean seemsInfeasible(boolean stuck) {
        return stalls >= (stuck ? 1 : STALLS_IF_INFEASIBLE);
    }

    private static String prefix(int constraint) {
        return "pointwise_" + constraint + "_";
    }
}
