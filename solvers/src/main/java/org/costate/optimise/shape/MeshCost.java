package org.costate.optimise.shape;

import org.costate.comm.Communicator;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;

/**
 * What the method adds to the objective for the mesh's sake: the barrier against flat cells, and the energy of the displacement
 * from the reference shape. Both are zero in most runs.
 *
 * @param anchor the weight of that energy
 */
record MeshCost(
        Communicator comm,
        ShapeSpace shape,
        ShapeSpace.Extension extension,
        double[] reference,
        double barrierWeight,
        double anchor) {

    /** Collective. */
    Term at(double[] control) {
        ShapeSpace.Barrier barrier = shape.barrier(control);
        double[] away = Vectors.plus(control, -1, reference);
        double[] pull = anchor > 0 ? extension.stiffness(away) : new double[control.length];
        return new Term(
                this, barrier, Vectors.scaled(anchor, pull), Math.sqrt(Math.max(0, Vectors.dot(comm, away, pull))));
    }

    /**
     * The cost at one shape. Its derivatives are collective.
     *
     * @param pull the gradient of the anchor's energy
     * @param distance from the reference shape, if that is an anchor
     */
    record Term(MeshCost cost, ShapeSpace.Barrier barrier, double[] pull, double distance) {
        double value() {
            return cost.barrierWeight * barrier.value() + cost.anchor * distance * distance / 2;
        }

        double[] addedTo(double[] gradient) {
            double[] sum = Vectors.plus(gradient, 1, pull);
            return barrier.value() > 0 ? Vectors.plus(sum, cost.barrierWeight, barrier.gradient()) : sum;
        }

        LinearOperator addedTo(LinearOperator hessian) {
            LinearOperator ofBarrier = barrier.value() > 0 ? barrier.hessian() : null;
            return LinearOperator.symmetric(hessian.rows(), (x, y) -> {
                hessian.apply(x, y);
                if (ofBarrier != null) {
                    Vectors.add(y, cost.barrierWeight, ofBarrier.times(x));
                }
                if (cost.anchor > 0) {
                    Vectors.add(y, cost.anchor, cost.extension.stiffness(x));
                }
            });
        }
    }
}
