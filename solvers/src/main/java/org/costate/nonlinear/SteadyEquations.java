package org.costate.nonlinear;

import java.util.Optional;
import org.costate.linalg.Fields;
import org.costate.problem.Linearisation;
import org.costate.problem.Problem;

/** The equations of a steady problem at fixed controls. */
record SteadyEquations(Problem problem, double[] control) implements StateEquations<Linearisation> {
    @Override
    public Fields fields() {
        return problem.stateFields();
    }

    @Override
    public double[] mass() {
        return problem.stateMass();
    }

    @Override
    public Linearisation at(double[] state) {
        return problem.at(state, control);
    }

    @Override
    public Optional<Linearisation> withoutJump(Linearisation firstGuess) {
        return problem.withoutJump(firstGuess);
    }
}
