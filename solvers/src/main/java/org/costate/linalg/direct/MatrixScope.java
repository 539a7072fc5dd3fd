package org.costate.linalg.direct;

import org.costate.comm.Communicator;
import org.costate.linalg.sparse.Layout;

/** Which matrix is factored: the sum of all ranks' matrices, or one rank's own, whose ghosts are then points like any other. */
record MatrixScope(Layout layout, Communicator comm, boolean distributed) {
    static MatrixScope allRanks(Layout layout) {
        return new MatrixScope(layout, layout.comm(), true);
    }

    static MatrixScope oneRank(Layout layout) {
        return new MatrixScope(layout, Communicator.alone(), false);
    }

    /** The points that this rank's vectors hold. */
    int points() {
        return distributed ? layout.ownedPoints() : layout.points();
    }

    int entries() {
        return layout.offset(points());
    }

    /** Collective: extends a vector to the ghosts. */
    double[] local(double[] vector) {
        return distributed ? layout.local(vector) : vector;
    }

    /** Collective: adds the ghosts' entries to their owners'. */
    double[] summed(double[] local) {
        return distributed ? layout.summed(local) : local;
    }
}
