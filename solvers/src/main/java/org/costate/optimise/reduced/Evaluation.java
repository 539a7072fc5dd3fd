package org.costate.optimise.reduced;

/** What came of solving the equations for some controls. It is of the same kind on every rank. */
public sealed interface Evaluation permits ReducedPoint, Evaluation.Failure {
    /** The equations have no solution that could be found. The reason is a clause for the user. */
    record Failure(String reason) implements Evaluation {}
}
