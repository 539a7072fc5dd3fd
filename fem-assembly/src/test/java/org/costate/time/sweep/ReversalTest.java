package org.costate.time.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class ReversalTest {
    @Property(seed = "1", tries = 200)
    void everyMemberIsVisitedOnceFromTheLast(
            @ForAll @IntRange(min = 1, max = 120) int count,
            @ForAll @IntRange(max = 130) int memory,
            @ForAll @IntRange(min = 1, max = 3) int size) {
        List<Integer> visited = new ArrayList<>();
        new Reversal<Integer>(member -> member + 1, visited::add, size).run(0, count, memory);
        assertThat(visited)
                .isEqualTo(IntStream.range(0, count)
                        .map(k -> count - 1 - k)
                        .boxed()
                        .toList());
    }

    /** Griewank's bound: r·n - C(s + r, s + 1) steps, where r is the least number with C(s + r, s) ≥ n. */
    @Property(seed = "2", tries = 200)
    void noMoreStepsAreTakenThanTheBinomialBound(
            @ForAll @IntRange(min = 2, max = 500) int count, @ForAll @IntRange(max = 12) int memory) {
        long[] steps = {0};
        new Reversal<Integer>(
                        member -> {
                            steps[0]++;
                            return member + 1;
                        },
                        member -> {},
                        1)
                .run(0, count, memory);
        int held = memory + 1;
        int repeats = 1;
        while (binomial(held + repeats, held) < count) {
            repeats++;
        }
        assertThat(steps[0]).isLessThanOrEqualTo((long) repeats * count - binomial(held + repeats, held + 1));
    }

    private static long binomial(int n, int k) {
        long result = 1;
        for (int i = 1; i <= k; i++) {
            result = result * (n - k + i) / i;
        }
        return result;
    }
}
