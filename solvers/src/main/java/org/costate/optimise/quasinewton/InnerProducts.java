package org.costate.optimise.quasinewton;

import java.util.List;
import java.util.function.UnaryOperator;
import org.costate.comm.Communicator;
import org.costate.linalg.krylov.Columns;

/** How the products of the L-BFGS pairs with a vector are taken. Every way gives the same bits. */
public interface InnerProducts {
    /** Each rank has its own entries of the pairs, and the ranks sum their shares. */
    InnerProducts PARTITIONED = (comm, columns) -> x -> comm.sum(Columns.localDots(columns, x));

    /**
     * The map from x to Vᵀx, for this rank's entries of the columns of V. It and its making are collective. A rank that owns
     * no control may get zeros.
     */
    UnaryOperator<double[]> with(Communicator comm, List<double[]> columns);
}
