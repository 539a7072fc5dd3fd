package org.costate.cluster.network;

/** Why a team has ended. Only the first reason counts, since it causes the later ones. */
public sealed interface Ending {
    /** The driver closed or cancelled it. */
    record Closed() implements Ending {}

    /** A task threw, and returns what it threw. */
    record TaskFailed() implements Ending {}

    /** The driver's progress listener threw. */
    record ListenerFailed(RuntimeException failure) implements Ending {}

    /** An executor died, or cannot be reached. */
    record Lost(String reason) implements Ending {}

    /** An executor keeps its connection open, but has fallen silent. */
    record Hung(String executor) implements Ending {}
}
