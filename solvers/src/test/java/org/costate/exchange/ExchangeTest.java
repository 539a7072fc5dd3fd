package org.costate.exchange;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class ExchangeTest {
    @Property(tries = 20, seed = "1")
    void everyRankGetsTheSameBitsOfASum(@ForAll @IntRange(min = 1, max = 11) int size, @ForAll long seed) {
        double[] shares = new SplittableRandom(seed).doubles(size, 1, 2).toArray();
        List<Double> sums = new Threads(size).call(exchange -> exchange.sum(shares[exchange.rank()]));
        assertThat(sums).containsOnly(sums.get(0));
        assertThat(Math.abs(sums.get(0) - Arrays.stream(shares).sum())).isLessThan(1e-13);
    }

    @Test
    void eachRankReceivesWhatWasMeantForIt() {
        Threads.run(4, exchange -> {
            long[][] messages = new long[4][];
            Arrays.setAll(messages, to -> new long[] {exchange.rank(), to});
            long[][] received = exchange.allToAll(messages);
            for (int from = 0; from < 4; from++) {
                assertThat(received[from]).containsExactly(from, exchange.rank());
            }
            assertThat(exchange.min(exchange.rank() + 1)).isEqualTo(1);
            assertThat(exchange.any(exchange.rank() == 3)).isTrue();
        });
    }

    @Test
    void aFailingRankWakesTheOthersAndItsOwnFailureIsThrown() {
        assertThatThrownBy(() -> Threads.run(3, exchange -> {
                    if (exchange.rank() == 2) {
                        throw new ArithmeticException("the cause");
                    }
                    exchange.sum(1);
                }))
                .hasMessage("the cause");
    }
}
