package org.costate.optimise.shape;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.costate.comm.Communicator;
import org.costate.linalg.Fields;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;
import org.costate.linalg.krylov.Convergence;
import org.costate.linalg.krylov.Gmres;
import org.costate.optimise.kkt.KktVector;
import org.costate.optimise.kkt.SchurInverse;
import org.costate.optimise.reduced.FullSpace;
import org.costate.problem.Hessian;

/**
 * Completes Newton's step in the full space of states, controls and multipliers, by GMRES with the Schur preconditioner P̃4
 * (Biros and Ghattas, 2005). No iteration solves the equations.
 *
 * <p>It is preconditioned from the left. The inverse of the reduced Hessian then drops the forces that no allowed step feels, so
 * neither the nodes' freedom nor the constraints need rows of their own.
 */
final class KktCorrection {
    private final FullSpace blocks;
    private final Fields controlFields;
    private final LinearOperator controlBlock;
    private final int mostIterations;
    private int iterations;

    KktCorrection(FullSpace blocks, MeshCost.Term mesh, Fields controlFields, int mostIterations) {
        this.blocks = blocks;
        this.controlFields = controlFields;
        this.mostIterations = mostIterations;
        controlBlock = mesh.addedTo(blocks.reduced().hessian().controlControl());
    }

    /** Of all its solves. */
    int iterations() {
        return iterations;
    }

    /**
     * Collective: the allowed step that the reduced Hessian maps to a force, if GMRES finds it.
     *
     * @param reducedInverse approximates that map, and gives only allowed steps
     */
    Optional<double[]> solve(double[] force, UnaryOperator<double[]> reducedInverse, double tolerance) {
        Communicator comm = controlFields.comm();
        double[] zero = new double[blocks.stateJacobian().rows()];
        double[] none = new double[0];
        SchurInverse schur =
                new SchurInverse(blocks.preconditioner(), blocks.reduced().controlJacobian(), reducedInverse);
        Hessian hessian = blocks.reduced().hessian();
        KktVector first = schur.fourSolves(hessian, new KktVector(zero, force, zero, none));
        KktVector weights = new KktVector(
                weights(blocks.stateFields(), first.state()),
                weights(controlFields, first.control()),
                weights(blocks.stateFields(), first.multiplier()),
                none);
        double[] b = first.joined(comm);
        double[] x = new double[b.length];
        Convergence solve = new Gmres(
                        comm,
                        first.operator(comm, step -> schur.fourSolves(hessian, times(step))),
                        LinearOperator.identity(b.length))
                .weighted(weights.joined(comm))
                .solve(b, x, tolerance, mostIterations);
        iterations += solve.iterations();
        return solve.reached() ? Optional.of(first.split(comm, x).control()) : Optional.empty();
    }

    private KktVector times(KktVector x) {
        Hessian hessian = blocks.reduced().hessian();
        LinearOperator controlJacobian = blocks.reduced().controlJacobian();
        double[] adjoint = new double[x.state().length];
        double[] equations = new double[adjoint.length];
        hessian.kktProduct(blocks.stateJacobian(), x.state(), x.multiplier(), adjoint, equations);
        Vectors.add(adjoint, 1, hessian.stateControl().times(x.control()));
        Vectors.add(equations, 1, controlJacobian.times(x.control()));
        double[] control = controlBlock.times(x.control());
        Vectors.add(control, 1, hessian.stateControl().transposeTimes(x.state()));
        Vectors.add(control, 1, controlJacobian.transposeTimes(x.multiplier()));
        return new KktVector(adjoint, control, equations, x.constraint());
    }

    /** Those that give each field of a vector the norm 1, so that no units show. */
    private static double[] weights(Fields fields, double[] vector) {
        double[] squares = fields.sums(Vectors.product(vector, vector));
        return fields.spread(Arrays.stream(squares)
                .map(square -> square > 0 ? 1 / Math.sqrt(square) : 0)
                .toArray());
    }
}
