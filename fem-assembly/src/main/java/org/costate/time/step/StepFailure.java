package org.costate.time.step;

import java.util.Locale;
import org.costate.nonlinear.NewtonStatus;
import org.costate.time.term.Instant;

/** A step could not be taken. Every rank throws it at the same step, and its message is a clause for the user. */
public final class StepFailure extends RuntimeException {
    private static final long serialVersionUID = 1;

    public StepFailure(String reason) {
        super(reason, null, false, false);
    }

    static StepFailure at(Instant at, NewtonStatus status) {
        return new StepFailure(String.format(
                Locale.ROOT,
                "the equations of time step %d (t = %.6g) %s",
                at.step() + 1,
                at.time(),
                status == NewtonStatus.NOT_A_NUMBER ? "are not finite" : "could not be solved: " + status.cause()));
    }
}
