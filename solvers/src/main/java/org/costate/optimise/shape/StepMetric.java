package org.costate.optimise.shape;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.costate.comm.Communicator;
import org.costate.linalg.Vectors;

/**
 * The directions that a step may take, and their lengths: the shape counts by its strain, and each other control beside its
 * own size. Every method is collective.
 *
 * @param weights the diagonal metric of the other controls. It is zero for the shape, and for a control held at a bound
 */
record StepMetric(Communicator comm, ShapeSpace.Extension extension, double[] weights) {

    /** A gradient as far as the allowed directions feel it. */
    double[] restricted(double[] gradient) {
        double[] forces = extension.forces(gradient);
        Arrays.setAll(forces, i -> weights[i] > 0 ? gradient[i] : forces[i]);
        return forces;
    }

    /** The direction in which a restricted gradient is steepest. */
    double[] raised(double[] restricted) {
        double[] direction = extension.displacement(restricted);
        Arrays.setAll(direction, i -> weights[i] > 0 ? restricted[i] / weights[i] : direction[i]);
        return direction;
    }

    /** The metric times a direction. */
    double[] lowered(double[] direction) {
        return Vectors.plus(extension.stiffness(direction), 1, Vectors.product(weights, direction));
    }

    /** Of a restricted gradient. */
    double norm(double[] restricted) {
        return Math.sqrt(Math.max(0, Vectors.dot(comm, restricted, raised(restricted))));
    }

    /** The same with some more controls held. */
    StepMetric holding(IntPredicate held) {
        double[] fewer = new double[weights.length];
        Arrays.setAll(fewer, i -> held.test(i) ? 0 : weights[i]);
        return new StepMetric(comm, extension, fewer);
    }
}
