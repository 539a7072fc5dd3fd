package org.costate.nonlinear;

import org.costate.comm.Communicator;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;
import org.costate.problem.Linearisation;

/** A state preconditioner with the point where it was made, so that it can serve nearby points too. */
public record Preconditioning(LinearOperator operator, double[] state, double[] control) {
    /** The relative move after which a new factorisation pays for itself. */
    private static final double REACH = 0.12;

    public static Preconditioning at(Linearisation point) {
        return new Preconditioning(
                point.statePreconditioner(new double[point.state().length]), point.state(), point.control());
    }

    public boolean serves(Communicator comm, Linearisation point) {
        return near(comm, state, point.state()) && near(comm, control, point.control());
    }

    private static boolean near(Communicator comm, double[] from, double[] to) {
        return Vectors.norm(comm, Vectors.plus(to, -1, from)) <= REACH * Vectors.norm(comm, to);
    }
}
