package org.costate.time.step;

/**
 * The states after some steps. Its arrays never change, and neighbouring frames share them.
 *
 * @param level the number of steps taken
 * @param history all the full vectors that the last step involved: the newest level, the one before, and for some schemes
 *     an older level or a velocity, as {@link StepFormulas} says
 */
public record Frame(int level, double[][] history) {
    public double[] states() {
        return history[0];
    }
}
