package org.costate.nonlinear;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.costate.comm.Communicator;
import org.costate.linalg.Rounding;
import org.costate.linalg.Vectors;

/**
 * How the solutions of the last few systems differed from their guesses. An optimiser's steps resemble one another, so the next
 * error lies largely in their span (Fischer, 1998).
 */
record RecentChanges(List<double[]> changes) {
    static final RecentChanges NONE = new RecentChanges(List.of());

    /** Enough for a drift and an oscillation. Each costs a product with the matrix. */
    private static final int MOST = 3;

    RecentChanges plus(double[] change) {
        return new RecentChanges(
                Stream.concat(Stream.of(change), changes.stream()).limit(MOST).toList());
    }

    /**
     * Collective: a guess for A x + load = 0 plus the combination of the changes that leaves the least energy in its error. A is
     * symmetric, and a change in which it has no positive energy is passed over.
     */
    double[] improved(JacobianSolver.LinearSystem system, double[] load, double[] guess) {
        Communicator comm = system.fields().comm();
        double[] x = guess.clone();
        List<double[]> directions = new ArrayList<>();
        List<double[]> images = new ArrayList<>();
        for (double[] change : changes) {
            double[] direction = change.clone();
            double[] image = system.times(direction);
            double whole = Vectors.dot(comm, direction, image);
            for (int k = 0; k < directions.size(); k++) {
                double share = Vectors.dot(comm, directions.get(k), image);
                Vectors.add(direction, -share, directions.get(k));
                Vectors.add(image, -share, images.get(k));
            }
            double energy = Vectors.dot(comm, direction, image);
            if (energy > Rounding.RESOLUTION * Math.abs(whole)) {
                Vectors.add(x, -(Vectors.dot(comm, image, x) + Vectors.dot(comm, direction, load)) / energy, direction);
                directions.add(Vectors.scaled(1 / Math.sqrt(energy), direction));
                images.add(Vectors.scaled(1 / Math.sqrt(energy), image));
            }
        }
        return x;
    }
}
