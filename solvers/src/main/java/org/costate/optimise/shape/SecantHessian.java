package org.costate.optimise.shape;

import java.util.ArrayList;
import java.util.List;
import org.costate.comm.Communicator;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;
import org.costate.linalg.krylov.Columns;
import org.costate.optimise.quasinewton.Pairs;

/** The L-BFGS matrix that some pairs make of a multiple of the metric (Nocedal and Wright, 2006, section 7.2). */
final class SecantHessian {
    private SecantHessian() {}

    /** Collective. The multiple is the curvature along the newest pair, or else the one given. */
    static LinearOperator of(StepMetric metric, Pairs pairs, double withoutPairs) {
        Communicator comm = metric.comm();
        double scale = pairs.list().stream()
                .reduce((older, newer) -> newer)
                .map(pair -> Vectors.dot(comm, pair.step(), pair.change())
                        / Vectors.dot(comm, pair.step(), metric.lowered(pair.step())))
                .orElse(withoutPairs);
        List<double[]> added = new ArrayList<>();
        List<double[]> removed = new ArrayList<>();
        LinearOperator matrix = LinearOperator.symmetric(metric.weights().length, (x, y) -> {
            System.arraycopy(Vectors.scaled(scale, metric.lowered(x)), 0, y, 0, y.length);
            Columns.add(y, 1, added, comm.sum(Columns.localDots(added, x)));
            Columns.add(y, -1, removed, comm.sum(Columns.localDots(removed, x)));
        });
        for (Pairs.Pair pair : pairs.list()) {
            double[] product = matrix.times(pair.step());
            double curvature = Vectors.dot(comm, pair.step(), product);
            if (curvature > 0) {
                removed.add(Vectors.scaled(1 / Math.sqrt(curvature), product));
                added.add(Vectors.scaled(1 / Math.sqrt(Vectors.dot(comm, pair.step(), pair.change())), pair.change()));
            }
        }
        return matrix;
    }
}
