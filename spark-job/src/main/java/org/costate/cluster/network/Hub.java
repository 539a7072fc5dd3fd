package org.costate.cluster.network;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/**
 * The driver's end of a team. Every stage opens with a roll call here. The first tells the executors each other's
 * addresses, and the later ones check that Spark has moved no task away from its worker. When anything fails the hub
 * closes all its connections, and that makes every executor wake its ranks and drop its workers.
 */
public final class Hub {
    private final Network.Port listener;
    private final Invitation invitation;
    private final Consumer<String> progress;
    private final CompletableFuture<Ending> ending = new CompletableFuture<>();
    private final SortedMap<Integer, Member> present = new TreeMap<>();
    private final Map<Member, Duration> silences = new ConcurrentHashMap<>();
    private List<Member> placement = List.of();
    private Duration rollCall = Duration.ZERO;
    private boolean inStage;

    private record Member(String executor, Address address, Link link) {}

    private Hub(Network.Port listener, Invitation invitation, Consumer<String> progress) {
        this.listener = listener;
        this.invitation = invitation;
        this.progress = progress;
    }

    /** Listens on {@code bindHost}, which the executors know as {@code host}. */
    public static Hub open(
            String bindHost,
            String host,
            int size,
            int ranksPerHeap,
            Network network,
            Duration timeout,
            Consumer<String> progress)
            throws IOException {
        Network.Port listener = network.listen(bindHost, timeout);
        Address address = new Address(host, listener.number());
        Hub hub = new Hub(
                listener, new Invitation(UUID.randomUUID(), size, ranksPerHeap, address, network, timeout), progress);
        listener.serve(hub::serve);
        return hub;
    }

    public Invitation invitation() {
        return invitation;
    }

    public Optional<Ending> ending() {
        return ending.isDone() ? Optional.of(ending.join()) : Optional.empty();
    }

    /** Ends the team, unless it has ended already. */
    public void end(Ending reason) {
        ending.complete(reason);
        listener.close();
    }

    /** Drops the progress text that is still on its way, so that none follows the stage's result. */
    public synchronized void stageReturned() {
        inStage = false;
    }

    /**
     * Ends the team if an executor has been silent, or a task absent, for too long. The hub has no clock but these calls,
     * so a pause of the driver itself counts against nobody.
     */
    public synchronized void advance(Duration elapsed) {
        silences.replaceAll((member, silence) -> silence.plus(elapsed));
        silences.forEach((member, silence) -> {
            if (silence.compareTo(invitation.timeout()) > 0) {
                end(new Ending.Hung(member.executor()));
            }
        });
        // Spark starts all tasks together. The longer limit lets a hung executor be named first, if it has joined.
        rollCall = present.isEmpty() ? Duration.ZERO : rollCall.plus(elapsed);
        if (rollCall.compareTo(invitation.timeout().multipliedBy(2)) > 0) {
            end(new Ending.Lost("only " + present.size() + " of " + invitation.size() + " tasks reached the driver"));
        }
    }

    private void serve(Link link) {
        String executor = "";
        try {
            executor = link.in().readUTF();
            Member member = new Member(executor, Address.read(link.in()), link);
            while (true) {
                silences.put(member, Duration.ZERO);
                hear(member);
            }
        } catch (IOException e) {
            end(new Ending.Lost("the connection to executor " + executor + " ended"));
        }
    }

    private void hear(Member member) throws IOException {
        Signal signal = Signal.read(member.link().in());
        switch (signal) {
            case PRESENT -> attend(member.link().in().readInt(), member);
            case PROGRESS -> report(member.link().in().readUTF());
            case FAILED -> end(new Ending.TaskFailed());
            case CUT_OFF ->
                end(new Ending.Lost("executor " + member.executor() + ": "
                        + member.link().in().readUTF()));
            case HEARTBEAT -> {}
            default -> throw new IOException("unexpected " + signal);
        }
    }

    private synchronized void report(String text) {
        try {
            if (inStage) {
                progress.accept(text);
            }
        } catch (RuntimeException failure) {
            end(new Ending.ListenerFailed(failure));
        }
    }

    private synchronized void attend(int rank, Member member) {
        if (present.isEmpty()) {
            rollCall = Duration.ZERO;
        }
        present.put(rank, member);
        if (present.size() < invitation.size()) {
            return;
        }
        List<Member> members = List.copyOf(present.values());
        present.clear();
        if (placement.isEmpty()) {
            placement = members;
            tell(members, out -> {
                Signal.PLACEMENT.write(out);
                for (Member each : members) {
                    each.address().write(out);
                }
            });
        }
        inStage = members.equals(placement);
        tell(members, (inStage ? Signal.GO : Signal.STAND_DOWN)::write);
    }

    private void tell(List<Member> members, Link.Message message) {
        for (Member member : members.stream().distinct().toList()) {
            try {
                member.link().send(message);
            } catch (IOException e) {
                end(new Ending.Lost("the connection to executor " + member.executor() + " ended"));
            }
        }
    }
}
