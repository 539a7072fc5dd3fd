package org.costate.space;

import java.util.Arrays;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.costate.comm.Communicator;
import org.costate.linalg.sparse.Buckets;
import org.costate.mesh.LongIndex;

/** Asks other ranks about things that they own. */
final class Inquiry {
    private Inquiry() {}

    /** Collective: for each key, what the rank in {@code owners} answers. */
    static long[][] ask(Communicator comm, long[] keys, int[] owners, LongFunction<long[]> answer) {
        Buckets byOwner = Buckets.of(comm.size(), owners);
        long[][] questions = new long[comm.size()][];
        Arrays.setAll(
                questions,
                rank -> IntStream.range(byOwner.start(rank), byOwner.start(rank + 1))
                        .mapToLong(place -> keys[byOwner.member(place)])
                        .toArray());
        long[][] replies = comm.allToAll(Arrays.stream(comm.allToAll(questions))
                .map(asked -> Arrays.stream(asked)
                        .mapToObj(answer)
                        .flatMapToLong(list -> LongStream.concat(LongStream.of(list.length), Arrays.stream(list)))
                        .toArray())
                .toArray(long[][]::new));
        long[][] answers = new long[keys.length][];
        for (int rank = 0; rank < replies.length; rank++) {
            int at = 0;
            for (int place = byOwner.start(rank); place < byOwner.start(rank + 1); place++) {
                int length = (int) replies[rank][at++];
                answers[byOwner.member(place)] = Arrays.copyOfRange(replies[rank], at, at + length);
                at += length;
            }
        }
        return answers;
    }

    /** Numbers distinct keys in their order. */
    static LongIndex index(long[] keys) {
        LongIndex index = new LongIndex();
        Arrays.stream(keys).forEach(index::add);
        return index;
    }
}
