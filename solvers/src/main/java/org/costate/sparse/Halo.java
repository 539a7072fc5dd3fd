package org.costate.sparse;

import org.costate.exchange.Exchange;

/**
 * A fixed plan for moving array entries between ranks: entry {@code sources[r][i]} here corresponds to entry {@code
 * targets[me][i]} on rank r.
 */
record Halo(Exchange exchange, int[][] sources, int[][] targets) {
    void sendSources(double[] values) {
        send(sources, values);
    }

    void sendTargets(double[] values) {
        send(targets, values);
    }

    void receiveTargets(double[] values, boolean add) {
        receive(targets, values, add);
    }

    void addToSources(double[] values) {
        receive(sources, values, true);
    }

    private void send(int[][] entries, double[] values) {
        for (int rank = 0; rank < entries.length; rank++) {
            int[] list = entries[rank];
            if (list.length > 0) {
                long[] message = new long[list.length];
                for (int i = 0; i < list.length; i++) {
                    message[i] = Double.doubleToRawLongBits(values[list[i]]);
                }
                exchange.send(rank, message);
            }
        }
    }

    private void receive(int[][] entries, double[] values, boolean add) {
        for (int rank = 0; rank < entries.length; rank++) {
            int[] list = entries[rank];
            if (list.length > 0) {
                long[] message = exchange.receiveLongs(rank);
                for (int i = 0; i < list.length; i++) {
                    double value = Double.longBitsToDouble(message[i]);
                    values[list[i]] = add ? values[list[i]] + value : value;
                }
            }
        }
    }
}
