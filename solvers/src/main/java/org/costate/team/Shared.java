package org.costate.team;

import java.io.Serializable;

/** A value of the driver's that tasks may capture. It travels to each executor once, however many tasks read it. */
public interface Shared<T extends Serializable> extends Serializable {
    /** The ranks of one process get the same object, and must not change it. */
    T value();

    /** On the driver: frees every copy. No later task may read it. */
    void destroy();

    /** For ranks that share the driver's memory. */
    record InMemory<T extends Serializable>(T value) implements Shared<T> {
        @Override
        public void destroy() {}
    }
}
