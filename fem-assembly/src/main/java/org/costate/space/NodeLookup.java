package org.costate.space;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.costate.comm.Communicator;
import org.costate.linalg.sparse.Buckets;
import org.costate.mesh.LongIndex;

/** Brings rows that are keyed by node to the ranks that want them. Both go to a rank chosen by the id, and meet there. */
public final class NodeLookup {
    private NodeLookup() {}

    /** Collective: the table's columns with a row for each wanted id, which is NaN if no rank has it. */
    public static List<NodalColumn> fetch(Communicator comm, NodalTable table, long[] wanted) {
        int width = table.columns().stream().mapToInt(NodalColumn::width).sum();
        Buckets offered = byHome(comm, table.ids());
        long[][] ids = send(comm, rank -> select(offered, rank, table.ids()));
        long[][] rows = send(comm, rank -> pack(table.columns(), offered, rank, width));
        Buckets asked = byHome(comm, wanted);
        long[][] questions = send(comm, rank -> select(asked, rank, wanted));
        LongIndex index = new LongIndex();
        long[] stored =
                new long[Arrays.stream(rows).mapToInt(message -> message.length).sum()];
        for (int rank = 0; rank < ids.length; rank++) {
            for (int i = 0; i < ids[rank].length; i++) {
                System.arraycopy(rows[rank], i * width, stored, index.add(ids[rank][i]) * width, width);
            }
        }
        long[][] answers = send(comm, rank -> answer(questions[rank], index, stored, width));
        List<NodalColumn> columns = table.columns().stream()
                .map(c -> new NodalColumn(
                        c.role(), c.field(), c.extra(), c.width(), new double[wanted.length * c.width()]))
                .toList();
        for (int rank = 0; rank < answers.length; rank++) {
            int next = 0;
            for (int place = asked.start(rank); place < asked.start(rank + 1); place++) {
                for (NodalColumn column : columns) {
                    for (int c = 0; c < column.width(); c++) {
                        column.values()[asked.member(place) * column.width() + c] =
                                Double.longBitsToDouble(answers[rank][next++]);
                    }
                }
            }
        }
        return columns;
    }

    private static long[] answer(long[] questions, LongIndex index, long[] stored, int width) {
        long[] answer = new long[questions.length * width];
        Arrays.fill(answer, Double.doubleToRawLongBits(Double.NaN));
        for (int i = 0; i < questions.length; i++) {
            int row = index.find(questions[i]);
            if (row >= 0) {
                System.arraycopy(stored, row * width, answer, i * width, width);
            }
        }
        return answer;
    }

    private static long[] pack(List<NodalColumn> columns, Buckets rows, int rank, int width) {
        long[] message = new long[(rows.start(rank + 1) - rows.start(rank)) * width];
        int next = 0;
        for (int place = rows.start(rank); place < rows.start(rank + 1); place++) {
            for (NodalColumn column : columns) {
                for (int c = 0; c < column.width(); c++) {
                    message[next++] =
                            Double.doubleToRawLongBits(column.values()[rows.member(place) * column.width() + c]);
                }
            }
        }
        return message;
    }

    private static long[] select(Buckets rows, int rank, long[] ids) {
        long[] chosen = new long[rows.start(rank + 1) - rows.start(rank)];
        Arrays.setAll(chosen, i -> ids[rows.member(rows.start(rank) + i)]);
        return chosen;
    }

    /** Ids have regular gaps, so they are scrambled first. */
    private static Buckets byHome(Communicator comm, long[] ids) {
        return Buckets.of(
                comm.size(),
                Arrays.stream(ids)
                        .mapToInt(id -> (int) ((id * 0xBF58476D1CE4E5B9L) >>> 33) % comm.size())
                        .toArray());
    }

    private static long[][] send(Communicator comm, IntFunction<long[]> message) {
        long[][] messages = new long[comm.size()][];
        Arrays.setAll(messages, message);
        return comm.allToAll(messages);
    }
}
