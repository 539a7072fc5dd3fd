package org.costate.optimise.interior;

import java.util.List;
import java.util.stream.IntStream;
import org.costate.optimise.ControlSizes;
import org.costate.optimise.Progress;
import org.costate.optimise.pointwise.ValueRange;
import org.costate.team.Memory;

/**
 * The numbers that the interior-point method carries from step to step. All are stored. The slacks are not: a resumed run takes
 * those that put its stored multipliers on the central path.
 *
 * @param barrier τ, or NaN while the iterate is the first guess, which may lie on its bounds
 * @param firstBarrier τ at the first point inside them, which is about what the objective could gain
 * @param ranges of each pointwise constraint at the first guess
 * @param distances how far each typically was from its limits then
 * @param convex whether the last step was cut so short that the next leaves out the equations' second derivatives
 * @param blocked whether the limits left little of it
 * @param entries the times that the path has begun
 * @param roundings the times that the controls were rounded to their limits, and were then no optimum
 */
record InteriorState(
        double barrier,
        double firstBarrier,
        List<ValueRange> ranges,
        double[] distances,
        boolean convex,
        boolean blocked,
        int entries,
        int roundings,
        Progress progress,
        ControlSizes sizes) {

    /** @param present the ranges now, for a run that has stored none */
    static InteriorState recall(Memory memory, List<ValueRange> present, ControlSizes sizes) {
        return new InteriorState(
                memory.get("interior_barrier", Double.NaN),
                memory.get("interior_first_barrier", 0),
                IntStream.range(0, present.size())
                        .mapToObj(k -> ValueRange.recall(memory, k).orElse(present.get(k)))
                        .toList(),
                memory.all("interior_distance_", present.size()),
                memory.get("interior_convex", 0) > 0,
                memory.get("interior_blocked", 0) > 0,
                (int) memory.get("interior_entries", 0),
                (int) memory.get("interior_roundings", 0),
                Progress.recall(memory),
                sizes);
    }

    Memory memory() {
        Memory memory = progress.into(sizes.into(Memory.EMPTY))
                .with("interior_barrier", barrier)
                .with("interior_first_barrier", firstBarrier)
                .withAll("interior_distance_", distances)
                .with("interior_convex", convex ? 1 : 0)
                .with("interior_blocked", blocked ? 1 : 0)
                .with("interior_entries", entries)
                .with("interior_roundings", roundings);
        for (int k = 0; k < ranges.size(); k++) {
            memory = ranges.get(k).into(memory, k);
        }
        return memory;
    }

    boolean interior() {
        return !Double.isNaN(barrier);
    }

    InteriorState entered(double tau, double[] typical) {
        return new InteriorState(
                tau, tau, ranges, typical, false, false, entries + 1, 0, Progress.recall(Memory.EMPTY), sizes);
    }

    InteriorState after(double tau, boolean cut, boolean limited, Progress next) {
        return new InteriorState(tau, firstBarrier, ranges, distances, cut, limited, entries, roundings, next, sizes);
    }

    InteriorState afterRounding() {
        return new InteriorState(
                barrier, firstBarrier, ranges, distances, convex, blocked, entries, roundings + 1, progress, sizes);
    }
}
