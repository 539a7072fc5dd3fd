package org.costate.optimise.quasinewton;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import org.costate.comm.Communicator;
import org.costate.comm.Transport;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;
import org.costate.problem.Iterate;
import org.costate.team.Outcome;
import org.costate.team.Settings;
import org.costate.team.Shared;
import org.costate.team.Task;
import org.costate.team.Team;
import org.costate.team.ThreadTeam;
import org.costate.team.Worker;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PairBroadcastsTest {
    private static final int CAPACITY = 4;
    private static final int STEPS = 9;

    /** Threads that count their messages, and a driver that notes what it shares. */
    private static final class Watched implements Team {
        final List<String> names = new ArrayList<>();
        final Set<Object> live = new HashSet<>();
        final AtomicInteger messages = new AtomicInteger();
        private final ThreadTeam threads;
        int mostLive;

        Watched(int states, int... controls) {
            threads = new ThreadTeam(controls.length, comm -> {
                double[] state = new double[states];
                Iterate start = new Iterate(state, new double[controls[comm.rank()]], state, new double[0], Map.of());
                return new Worker(new Communicator(new Counting(comm)), start, text -> {});
            });
        }

        @Override
        public <R extends Serializable> R run(String label, Task<R> task) {
            return threads.run(label, task);
        }

        @Override
        public <T extends Serializable> Shared<T> share(T value) {
            names.addAll(((Replicas.Batch) value).vectors().keySet());
            Object token = new Object();
            live.add(token);
            mostLive = Math.max(mostLive, live.size());
            return new Shared<>() {
                @Override
                public T value() {
                    assertThat(live).contains(token);
                    return value;
                }

                @Override
                public void destroy() {
                    assertThat(live.remove(token)).isTrue();
                }
            };
        }
    }

    private static final class Counting implements Transport {
        static final ThreadLocal<int[]> SENT = ThreadLocal.withInitial(() -> new int[1]);
        private final Communicator comm;

        Counting(Communicator comm) {
            this.comm = comm;
        }

        @Override
        public int rank() {
            return comm.rank();
        }

        @Override
        public int size() {
            return comm.size();
        }

        @Override
        public void send(int to, long[] message) {
            SENT.get()[0]++;
            comm.send(to, message);
        }

        @Override
        public long[] receive(int from) {
            return comm.receiveLongs(from);
        }
    }

    /** Each step adds a pair, and applies the update with and without some controls held. Returns all results. */
    private static List<String> run(Watched watched, String storage, boolean failing) {
        List<String> results = new ArrayList<>();
        PairBroadcasts.around((team, settings, journal) -> {
                    for (int k = 0; k < STEPS; k++) {
                        int seed = k;
                        results.add(team.run("step", worker -> step(worker, seed, watched.messages)));
                    }
                    if (failing) {
                        throw new IllegalStateException("lost");
                    }
                    return Outcome.CONVERGED;
                })
                .solve(watched, Settings.DEFAULT.with(Settings.LBFGS_STORAGE, storage), null);
        return results;
    }

    private static String step(Worker worker, int seed, AtomicInteger messages) {
        Communicator comm = worker.comm();
        int size = worker.iterate().control().length;
        SplittableRandom random = new SplittableRandom(100L * seed + comm.rank());
        double[] step = random.doubles(size, -1, 1).toArray();
        Pairs pairs = Pairs.of(worker)
                .plus(
                        comm,
                        step,
                        Vectors.product(step, random.doubles(size, 1, 9).toArray()),
                        CAPACITY);
        worker.accept(worker.iterate().withExtras(pairs.into(Map.of())));
        double[] x = random.doubles(size).toArray();
        boolean[] free = new boolean[size];
        Arrays.fill(free, size / 5, size, true);
        LinearOperator identity = LinearOperator.identity(size);
        LinearOperator inverse = new Lbfgs(comm, pairs).update(identity);
        int before = Counting.SENT.get()[0];
        double[] product = inverse.times(x);
        messages.addAndGet(Counting.SENT.get()[0] - before);
        double[] held = new Lbfgs(comm, pairs.restrictedTo(new FreeSet(comm, free)))
                .update(identity)
                .times(x);
        double[] back = new Lbfgs(comm, pairs).updateMatrix(identity).times(product);
        assertThat(Vectors.norm(comm, Vectors.plus(back, -1, x))).isLessThan(1e-10);
        return Arrays.deepToString(
                new double[][][] {comm.allGather(product), comm.allGather(held), comm.allGather(back)});
    }

    /** Two sums on five ranks are 16 messages. */
    @ParameterizedTest
    @CsvSource({"'7 0 0 0 0', 0", "'0 11 0 6 0', 4", "'5 9 13 2 8', 40"})
    void bothFormsGiveTheSameBitsAndOnlyOwnersExchangeMessages(String owned, int messages) {
        int[] controls =
                Arrays.stream(owned.split(" ")).mapToInt(Integer::parseInt).toArray();
        Watched partitioned = new Watched(1, controls);
        Watched broadcast = new Watched(1, controls);
        assertThat(run(broadcast, "broadcast", false)).isEqualTo(run(partitioned, "partitioned", false));
        assertThat(partitioned.messages).hasValue(16 * STEPS);
        assertThat(partitioned.names).isEmpty();
        assertThat(broadcast.messages).hasValue(messages * STEPS);
    }

    @Test
    void eachPairIsBroadcastOnceAndDestroyedWhenDroppedOrWhenTheMethodFails() {
        Watched watched = new Watched(1, 3, 4);
        assertThatThrownBy(() -> run(watched, "broadcast", true)).hasMessage("lost");
        assertThat(watched.names).hasSize(2 * (STEPS - 1)).doesNotHaveDuplicates();
        assertThat(watched.mostLive).isEqualTo(CAPACITY);
        assertThat(watched.live).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"100, 10, true", "100, 11, false", "600000, 50001, false"})
    void onlyFewControlsAreBroadcastUnasked(int states, int controls, boolean broadcast) {
        Watched watched = new Watched(states, controls, controls);
        assertThat(watched.<Boolean>run(
                        "ask", worker -> PairStorage.AUTOMATIC.broadcasts(worker.comm(), worker.iterate())))
                .isEqualTo(broadcast);
    }
}
