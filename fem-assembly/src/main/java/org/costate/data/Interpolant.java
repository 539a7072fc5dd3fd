package org.costate.data;

import java.io.Serializable;

/**
 * A function between the points of some data. Its axes are those that the data have, with time last. It may hold work
 * space, so only one thread may use it at a time.
 */
public interface Interpolant extends Serializable {
    /** In cells. It changes smooth data by a sixth of the error of linear interpolation, and linear data not at all. */
    double BAND = 0.1;

    /**
     * Adds the values at a point to a cleared jet, with derivatives up to the jet's order.
     *
     * @return whether the data reach the point. If not, the values are continued from the nearest ones
     */
    boolean evaluate(double[] point, Jet jet);

    /** The least and then the greatest coordinate of the data, axis by axis. */
    double[] box();

    /**
     * From now on, gives the function two continuous derivatives in space, by blending its pieces within {@link #BAND} of
     * where they meet. An optimiser that moves points through a kink would otherwise come to rest on it.
     */
    default void roundKinks() {}

    /** Says that points will mostly lie in a box like {@link #box}, so that data beyond it need not be read. */
    default void expect(double[] window) {}
}
