package org.costate.comm;

import java.util.List;
import java.util.stream.Stream;

/** A transport between threads of one process: a mailbox for each rank. */
public record MemoryTransport(int rank, List<Mailbox> mailboxes) implements Transport {
    public static List<Mailbox> mailboxes(int size) {
        return Stream.generate(() -> new Mailbox(size)).limit(size).toList();
    }

    @Override
    public int size() {
        return mailboxes.size();
    }

    @Override
    public void send(int to, long[] message) {
        mailboxes.get(to).deliver(rank, message);
    }

    @Override
    public long[] receive(int from) {
        return mailboxes.get(rank).take(from);
    }
}
