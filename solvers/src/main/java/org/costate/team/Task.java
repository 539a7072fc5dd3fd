package org.costate.team;

import java.io.Serializable;

/** What every rank does in one stage. It captures and returns a few numbers, never a vector. */
@FunctionalInterface
public interface Task<R extends Serializable> extends Serializable {
    R run(Worker worker);
}
