package org.costate.optimise.quasinewton;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import org.costate.optimise.quasinewton.Replicas.Batch;
import org.costate.optimise.quasinewton.Replicas.Changes;
import org.costate.team.Method;
import org.costate.team.Settings;
import org.costate.team.Shared;
import org.costate.team.Task;
import org.costate.team.Team;
import org.costate.team.Worker;
import org.jspecify.annotations.Nullable;

/**
 * A team whose driver holds the L-BFGS pairs. Those that a stage has made come back with its result, and go out once, in
 * one broadcast, with the next stage. A broadcast is destroyed when the method has dropped the last of its pairs.
 */
public final class PairBroadcasts implements Team {
    private record Sent(Shared<Batch> batch, Set<String> needed) {}

    private record Reply<R extends Serializable>(R value, Changes changes) implements Serializable {}

    private final Team team;
    private final PairStorage storage;
    private final List<Sent> sent = new ArrayList<>();
    private @Nullable Batch waiting;
    private boolean begun;

    private PairBroadcasts(Team team, PairStorage storage) {
        this.team = team;
        this.storage = storage;
    }

    /** The same method, with the same results, whose pairs are broadcast where the settings ask for that. */
    public static Method around(Method method) {
        return (team, settings, journal) -> {
            PairStorage storage = settings.get(Settings.LBFGS_STORAGE, PairStorage.class);
            if (storage == PairStorage.PARTITIONED) {
                return method.solve(team, settings, journal);
            }
            PairBroadcasts holder = new PairBroadcasts(team, storage);
            try {
                return method.solve(holder, settings, journal);
            } finally {
                holder.sent.forEach(each -> each.batch().destroy());
            }
        };
    }

    @Override
    public <R extends Serializable> R run(String label, Task<R> task) {
        Shared<Batch> fresh = new Shared.InMemory<>(new Batch(new TreeMap<>()));
        if (waiting != null) {
            fresh = team.share(waiting);
            sent.add(new Sent(fresh, new HashSet<>(waiting.vectors().keySet())));
        }
        Reply<R> reply = team.run(label, withReplicas(task, fresh, begun ? null : storage));
        begun = true;
        Batch made = reply.changes().made();
        waiting = made.vectors().isEmpty() ? null : made;
        for (Sent each : List.copyOf(sent)) {
            each.needed().retainAll(reply.changes().kept());
            if (each.needed().isEmpty()) {
                each.batch().destroy();
                sent.remove(each);
            }
        }
        return reply.value();
    }

    @Override
    public <T extends Serializable> Shared<T> share(T value) {
        return team.share(value);
    }

    /** @param first the storage, in a method's first stage alone */
    private static <R extends Serializable> Task<Reply<R>> withReplicas(
            Task<R> task, Shared<Batch> fresh, @Nullable PairStorage first) {
        return (Worker worker) -> {
            if (first != null) {
                worker.keep(Replicas.class, new Replicas(first));
            }
            Replicas replicas = worker.get(Replicas.class);
            replicas.receive(worker.comm(), worker.iterate(), fresh.value());
            R value = task.run(worker);
            return new Reply<>(value, replicas.changes(worker.comm(), worker.iterate()));
        };
    }
}
