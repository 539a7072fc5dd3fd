package org.costate.comm;

/** Carries messages between ranks. Those from one rank to another arrive in the order sent. */
public interface Transport {
    int rank();

    int size();

    /** The most ranks, of this run and of any beside it, that have one heap in common. The same on every rank. */
    default int ranksPerHeap() {
        return size();
    }

    /** Hands the array over, without waiting for the receiver. Neither side may change it afterwards. */
    void send(int to, long[] message);

    /**
     * Waits for the next message from a rank.
     *
     * @throws BrokenCommunicatorException if any rank has failed
     */
    long[] receive(int from);
}
