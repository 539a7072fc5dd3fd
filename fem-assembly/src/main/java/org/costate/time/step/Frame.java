package org.costate.time.step;

import java.util.Arrays;

/**
 * The states after some steps. Its arrays never change, and neighbouring frames share them.
 *
 * @param level the number of steps taken
 * @param history full vectors, newest first: all those that the last step involved
 */
public record Frame(int level, double[][] history) {
    static Frame first(double[] start, int length) {
        double[][] history = new double[length][];
        Arrays.fill(history, start);
        return new Frame(0, history);
    }

    public double[] states() {
        return history[0];
    }

    Frame then(double[] next) {
        double[][] shifted = new double[history.length][];
        shifted[0] = next;
        System.arraycopy(history, 0, shifted, 1, history.length - 1);
        return new Frame(level + 1, shifted);
    }
}
