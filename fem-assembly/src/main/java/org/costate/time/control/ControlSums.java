package org.costate.time.control;

/** A derivative by the controls, as it is summed over the instants of a sweep. */
public final class ControlSums {
    private final InstantMap map;
    private final double[][] nodal;
    private final double[] local;

    ControlSums(InstantMap map, double[][] nodal, double[] local) {
        this.map = map;
        this.nodal = nodal;
        this.local = local;
    }

    /** The arrays to add to. What is added for a control in time must be {@linkplain #assign assigned} to its instant at once. */
    public double[][] nodal() {
        return nodal;
    }

    /** Says to which instant the derivatives by controls in time belong that have been added since the last call. */
    public void assign(int step, double time) {
        map.move(step, time, nodal, local);
    }

    /** Collective: the whole vector. */
    public double[] total() {
        return map.total(nodal, local);
    }
}
