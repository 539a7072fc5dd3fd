package org.costate.problem;

import org.costate.comm.Communicator;
import org.costate.linalg.Vectors;

/**
 * The cost Σ c |d - centre| of the controls. It is no part of a problem's objective, which is smooth: a method adds it. Between
 * its kinks it is linear, and a kink holds a control as a bound does.
 *
 * @param present whether any rank has such a cost. If not, the arrays are empty
 * @param weights c, which is zero for a control without this cost
 */
public record L1Cost(boolean present, double[] weights, double[] centres) {
    public static final L1Cost NONE = new L1Cost(false, new double[0], new double[0]);

    /** Collective. */
    public double value(Communicator comm, double[] control) {
        return present ? Vectors.dot(comm, weights, Vectors.absolute(Vectors.plus(control, -1, centres))) : 0;
    }

    /**
     * Its derivative in the orthant in which a step should be sought (Andrew and Gao, 2007). At a kink, that is the side to which
     * the gradient of the smooth part leads.
     */
    public double[] slopes(double[] control, double[] gradient) {
        double[] slopes = new double[control.length];
        for (int i = 0; i < weights.length; i++) {
            slopes[i] = Math.copySign(weights[i], control[i] == centres[i] ? -gradient[i] : control[i] - centres[i]);
        }
        return slopes;
    }
}
