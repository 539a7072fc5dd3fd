package org.costate.time.sweep;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/**
 * Visits a sequence from its end to its start, when only steps forwards can be taken and few members can be held: the
 * binomial checkpointing of Griewank (1992). With s checkpoints and each step taken at most r times, it reverses
 * C(s + r, s) members.
 *
 * @param checkpointSize the memory of a member held alone, in units of what one more member of an unbroken run takes
 */
record Reversal<S>(UnaryOperator<S> step, Consumer<S> visitor, int checkpointSize) {
    /** Visits {@code count} members, of which the first is given, with this much memory for the others. */
    void run(S first, int count, long memory) {
        int left = count;
        while (left > 1 && left - 1 > memory) {
            long checkpoints = memory / checkpointSize;
            int ahead = checkpoints == 0 ? left - 1 : split(left, checkpoints + 1);
            S member = first;
            for (int k = 0; k < ahead; k++) {
                member = step.apply(member);
            }
            run(member, left - ahead, Math.max(0, memory - checkpointSize));
            left = ahead;
        }
        Deque<S> held = new ArrayDeque<>(List.of(first));
        while (held.size() < left) {
            held.push(step.apply(held.element()));
        }
        while (!held.isEmpty()) {
            visitor.accept(held.pop());
        }
    }

    /** How far to go before the next checkpoint, so that the fewest steps are taken in all (Griewank and Walther, 2000). */
    private static int split(int count, long checkpoints) {
        double twoBefore = 0;
        double before = 1;
        double reach = checkpoints + 1.0;
        for (int repeats = 2; reach < count; repeats++) {
            twoBefore = before;
            before = reach;
            reach = reach * (checkpoints + (double) repeats) / repeats;
        }
        // The members beyond must be within reach of one checkpoint fewer, which is reach - before.
        return (int) Math.max(1, Math.max(twoBefore, count - (reach - before)));
    }
}
