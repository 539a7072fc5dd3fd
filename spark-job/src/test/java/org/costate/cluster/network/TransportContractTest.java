package org.costate.cluster.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.costate.cluster.network.LoopbackTeam.onThreads;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.costate.comm.BrokenCommunicatorException;
import org.costate.comm.Communicator;
import org.costate.comm.Mailbox;
import org.costate.comm.MemoryTransport;
import org.costate.comm.Threads;
import org.costate.comm.Transport;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What every transport promises. */
@Timeout(120)
class TransportContractTest {
    private static final int SIZE = 5;

    enum Kind {
        MEMORY,
        ONE_EXECUTOR,
        TWO_EXECUTORS,
        AN_EXECUTOR_EACH,
        IN_PROCESS;

        Ranks open() {
            return switch (this) {
                case MEMORY -> inMemory();
                case ONE_EXECUTOR -> on(1, LoopbackTeam.TLS);
                case TWO_EXECUTORS -> on(2, LoopbackTeam.TLS);
                case AN_EXECUTOR_EACH -> on(SIZE, LoopbackTeam.TLS);
                case IN_PROCESS -> on(3, new InProcess());
            };
        }
    }

    private record Ranks(List<Transport> transports, Runnable failure) implements AutoCloseable {
        @Override
        public void close() {
            failure.run();
        }
    }

    private static Ranks inMemory() {
        List<Mailbox> mailboxes = MemoryTransport.mailboxes(SIZE);
        return new Ranks(
                IntStream.range(0, SIZE)
                        .<Transport>mapToObj(rank -> new MemoryTransport(rank, mailboxes))
                        .toList(),
                () -> mailboxes.forEach(mailbox -> mailbox.fail("a rank failed")));
    }

    private static Ranks on(int processes, Network network) {
        LoopbackTeam team = new LoopbackTeam(SIZE, processes, network);
        return new Ranks(team.transports(), team.nodes.get(0)::fail);
    }

    @ParameterizedTest
    @EnumSource
    void messagesOfAnyLengthArriveWholeAndInOrder(Kind kind) {
        int[] lengths = {0, 1, 2047, 4096, 4097, 0, 9000};
        try (Ranks ranks = kind.open()) {
            onThreads(SIZE, rank -> {
                Transport transport = ranks.transports().get(rank);
                for (int length : lengths) {
                    IntStream.range(0, SIZE).forEach(to -> transport.send(to, words(rank, to, length)));
                }
                for (int from = SIZE - 1; from >= 0; from--) {
                    for (int length : lengths) {
                        assertThat(transport.receive(from)).isEqualTo(words(from, rank, length));
                    }
                }
                return true;
            });
        }
    }

    @ParameterizedTest
    @EnumSource
    void sendingMoreThanASocketHoldsDoesNotWaitForTheReceiver(Kind kind) {
        long[] message = words(0, 1, 1 << 20);
        try (Ranks ranks = kind.open()) {
            ranks.transports().get(0).send(1, message);
            assertThat(ranks.transports().get(1).receive(0)).isEqualTo(message);
        }
    }

    @ParameterizedTest
    @EnumSource
    void sumsHaveTheSameBitsWhereverTheRanksAre(Kind kind) {
        List<Double> expected = new Threads(SIZE).call(TransportContractTest::illConditionedSum);
        try (Ranks ranks = kind.open()) {
            assertThat(onThreads(
                            SIZE,
                            rank -> illConditionedSum(
                                    new Communicator(ranks.transports().get(rank)))))
                    .isEqualTo(expected);
        }
    }

    @ParameterizedTest
    @EnumSource
    void aFailureWakesEveryWaitingRank(Kind kind) {
        try (Ranks ranks = kind.open()) {
            onThreads(SIZE, rank -> {
                if (rank == 0) {
                    ranks.failure().run();
                }
                return assertThatThrownBy(() -> ranks.transports().get(rank).receive(0))
                        .isInstanceOf(BrokenCommunicatorException.class);
            });
        }
    }

    private static double illConditionedSum(Communicator comm) {
        return comm.sum(Math.pow(-1e5, comm.rank() % 4) / 3);
    }

    private static long[] words(int from, int to, int length) {
        return new SplittableRandom(31L * (31 * from + to) + length)
                .longs(length)
                .toArray();
    }
}
