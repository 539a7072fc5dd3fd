package org.costate.team;

import java.io.Serializable;

/** The ranks, as the driver sees them. */
public interface Team {
    /**
     * Runs a task on every rank at once, and returns the result of rank 0. A failure of the team is thrown through the
     * method, which is then started again from its last recorded step.
     */
    <R extends Serializable> R run(String label, Task<R> task);

    /** Offers a value to later tasks. The caller destroys it. */
    default <T extends Serializable> Shared<T> share(T value) {
        return new Shared.InMemory<>(value);
    }
}
