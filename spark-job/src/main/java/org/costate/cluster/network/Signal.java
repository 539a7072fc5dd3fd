package org.costate.cluster.network;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** The first word of a message between an executor and the driver. */
enum Signal {
    /** To the driver: a task has started here. Its rank follows. */
    PRESENT,
    /** To the driver: this process still runs. */
    HEARTBEAT,
    /** To the driver: text for the user follows. */
    PROGRESS,
    /** To the driver: a task has thrown, and will return what it threw. */
    FAILED,
    /** To the driver: another executor cannot be reached. The reason follows. */
    CUT_OFF,
    /** To an executor: the address of every rank follows. */
    PLACEMENT,
    /** To an executor: every task is where its worker is. */
    GO,
    /** To an executor: some task is elsewhere, so none may run. */
    STAND_DOWN;

    static Signal read(DataInput in) throws IOException {
        return valueOf(in.readUTF());
    }

    void write(DataOutput out) throws IOException {
        out.writeUTF(name());
    }
}
