package org.costate.cluster.network;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.costate.comm.BrokenCommunicatorException;
import org.costate.comm.Mailbox;
import org.costate.comm.Transport;
import org.jspecify.annotations.Nullable;

/**
 * Carries the messages of the ranks in one process: straight to the mailbox of a rank that is here, and otherwise over
 * one connection to its process, dialled on first use. A thread drains each incoming connection, so a sender never waits
 * for the receiving rank.
 */
final class Router {
    private final Invitation invitation;
    private final Network.Port listener;
    private final Address address;
    private final Consumer<String> onCut;
    private final Map<Integer, Mailbox> mailboxes = new ConcurrentHashMap<>();
    private final Map<Address, Link> links = new ConcurrentHashMap<>();
    private volatile List<Address> placement = List.of();
    private volatile @Nullable String broken;

    Router(Invitation invitation, String host, Consumer<String> onCut) throws IOException {
        this.invitation = invitation;
        this.onCut = onCut;
        listener = invitation.network().listen(host, invitation.timeout());
        address = new Address(host, listener.number());
    }

    Address address() {
        return address;
    }

    /** Learns where every rank is. The port stays open only if some are elsewhere. */
    void place(List<Address> addresses) {
        placement = addresses;
        if (addresses.stream().allMatch(address::equals)) {
            listener.close();
        } else {
            listener.serve(this::drain);
        }
    }

    Transport transport(int rank) {
        Mailbox mailbox = mailbox(rank);
        return new Transport() {
            @Override
            public int rank() {
                return rank;
            }

            /** Every collective asks this, so even a rank that is alone, and never waits, notices a cancellation. */
            @Override
            public int size() {
                checkWhole();
                return invitation.size();
            }

            @Override
            public int ranksPerHeap() {
                return invitation.ranksPerHeap();
            }

            @Override
            public void send(int to, long[] message) {
                route(new Letter(rank, to, message));
            }

            @Override
            public long[] receive(int from) {
                checkWhole();
                return mailbox.take(from);
            }
        };
    }

    /** Wakes every rank here from its sends and receives, for good. */
    void close(String reason) {
        broken = reason;
        mailboxes.values().forEach(mailbox -> mailbox.fail(reason));
        listener.close();
        links.values().forEach(Link::close);
    }

    private void checkWhole() {
        String reason = broken;
        if (reason != null) {
            throw new BrokenCommunicatorException(reason);
        }
    }

    private Mailbox mailbox(int rank) {
        Mailbox mailbox = mailboxes.get(rank);
        return mailbox != null ? mailbox : mailboxes.computeIfAbsent(rank, r -> new Mailbox(invitation.size()));
    }

    private void route(Letter letter) {
        Address destination = placement.get(letter.to());
        if (destination.equals(address)) {
            mailbox(letter.to()).deliver(letter.from(), letter.words());
            return;
        }
        try {
            link(destination).send(letter);
        } catch (IOException e) {
            String reason = "cannot send to rank " + letter.to() + ": " + e.getMessage();
            onCut.accept(reason);
            throw new BrokenCommunicatorException(reason);
        }
    }

    private Link link(Address destination) throws IOException {
        Link link = links.get(destination);
        return link != null ? link : dial(destination);
    }

    private synchronized Link dial(Address destination) throws IOException {
        Link link = links.get(destination);
        if (link == null) {
            checkWhole();
            link = invitation.network().dial(destination, invitation.timeout());
            links.put(destination, link);
            if (broken != null) {
                link.close();
            }
        }
        return link;
    }

    private void drain(Link link) {
        try {
            while (true) {
                Letter letter = Letter.read(link.in());
                mailbox(letter.to()).deliver(letter.from(), letter.words());
            }
        } catch (IOException | OutOfMemoryError e) {
            onCut.accept("a connection from another executor ended (" + e + ")");
        }
    }
}
