package org.costate.linalg.sparse;

import org.costate.comm.Communicator;

/**
 * A fixed plan for moving array entries between ranks. The entries {@code sources[r]} here correspond to the entries {@code
 * targets[me]} on rank r. Both are runs, each given by its start and its length.
 */
record Halo(Communicator comm, int[][] sources, int[][] targets) {
    void sendSources(double[] values) {
        send(sources, values);
    }

    void sendTargets(double[] values) {
        send(targets, values);
    }

    void receiveTargets(double[] values) {
        receive(targets, values, false);
    }

    void addToSources(double[] values) {
        receive(sources, values, true);
    }

    private void send(int[][] runsByRank, double[] values) {
        for (int rank = 0; rank < runsByRank.length; rank++) {
            int[] runs = runsByRank[rank];
            if (runs.length > 0) {
                comm.send(rank, pack(runs, values));
            }
        }
    }

    private static long[] pack(int[] runs, double[] values) {
        int length = 0;
        for (int run = 0; run < runs.length; run += 2) {
            length += runs[run + 1];
        }
        long[] message = new long[length];
        int at = 0;
        for (int run = 0; run < runs.length; run += 2) {
            for (int i = runs[run]; i < runs[run] + runs[run + 1]; i++) {
                message[at++] = Double.doubleToRawLongBits(values[i]);
            }
        }
        return message;
    }

    private void receive(int[][] runsByRank, double[] values, boolean add) {
        for (int rank = 0; rank < runsByRank.length; rank++) {
            int[] runs = runsByRank[rank];
            if (runs.length > 0) {
                unpack(comm.receiveLongs(rank), runs, values, add);
            }
        }
    }

    private static void unpack(long[] message, int[] runs, double[] values, boolean add) {
        int at = 0;
        for (int run = 0; run < runs.length; run += 2) {
            for (int i = runs[run]; i < runs[run] + runs[run + 1]; i++) {
                double value = Double.longBitsToDouble(message[at++]);
                values[i] = add ? values[i] + value : value;
            }
        }
    }
}
