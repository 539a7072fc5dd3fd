package org.costate.linalg.direct;

import org.costate.comm.Communicator;

/** The rows and columns of a Schur complement that passed between this rank and another, by their slots here. */
record SchurMessage(int rank, int[] rows, int[] columns) {
    void send(Communicator comm, boolean ofColumns, double[] vector) {
        int[] slots = ofColumns ? columns : rows;
        long[] message = new long[slots.length];
        for (int i = 0; i < slots.length; i++) {
            message[i] = Double.doubleToRawLongBits(vector[slots[i]]);
        }
        comm.send(rank, message);
    }

    /** Adds what the other rank sends. */
    void receive(Communicator comm, boolean ofColumns, double[] vector) {
        int[] slots = ofColumns ? columns : rows;
        long[] message = comm.receiveLongs(rank);
        for (int i = 0; i < slots.length; i++) {
            vector[slots[i]] += Double.longBitsToDouble(message[i]);
        }
    }
}
