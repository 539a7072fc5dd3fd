package org.costate.simulate;

import org.costate.exchange.Exchange;
import org.costate.operator.LinearOperator;
import org.costate.operator.Vectors;
import org.costate.problem.Linearisation;

/** A state preconditioner with the point where it was made, so that it can serve nearby points too. */
public record Preconditioning(LinearOperator operator, double[] state, double[] control) {
    /** The relative move after which a new factorisation pays for itself. */
    private static final double REACH = 0.12;

    public static Preconditioning at(Linearisation point) {
        return new Preconditioning(point.statePreconditioner(0), point.state(), point.control());
    }

    public boolean serves(Exchange exchange, Linearisation point) {
        return near(exchange, state, point.state()) && near(exchange, control, point.control());
    }

    private static boolean near(Exchange exchange, double[] from, double[] to) {
        return Vectors.norm(exchange, Vectors.plus(to, -1, from)) <= REACH * Vectors.norm(exchange, to);
    }
}
