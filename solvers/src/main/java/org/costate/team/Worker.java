package org.costate.team;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.costate.comm.Communicator;
import org.costate.problem.Iterate;
import org.costate.problem.Problem;

/**
 * What one rank keeps between stages: the accepted iterate, and objects by their type. The problem is one of those, and
 * the rest are a method's own, which it must be able to make again from the iterate.
 */
public final class Worker {
    private final Communicator comm;
    private final Consumer<String> listener;
    private final Map<Class<?>, Object> kept = new HashMap<>();
    private Iterate iterate;

    public Worker(Communicator comm, Iterate iterate, Consumer<String> listener) {
        this.comm = comm;
        this.iterate = iterate;
        this.listener = listener;
    }

    public Communicator comm() {
        return comm;
    }

    public Problem problem() {
        return get(Problem.class);
    }

    public Iterate iterate() {
        return iterate;
    }

    public void accept(Iterate next) {
        iterate = next;
    }

    public <T> void keep(Class<T> type, T value) {
        kept.put(type, value);
    }

    public void forget(Class<?> type) {
        kept.remove(type);
    }

    public <T> Optional<T> find(Class<T> type) {
        return Optional.ofNullable(kept.get(type)).map(type::cast);
    }

    public <T> T get(Class<T> type) {
        return find(type).orElseThrow(() -> new IllegalStateException("the worker holds no " + type.getSimpleName()));
    }

    /** Tells the user how a long stage is going. Only rank 0 is heard. */
    public void progress(String text) {
        if (comm.rank() == 0) {
            listener.accept(text);
        }
    }
}
