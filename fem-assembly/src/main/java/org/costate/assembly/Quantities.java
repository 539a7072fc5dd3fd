package org.costate.assembly;

import java.util.List;
import java.util.Map;
import org.costate.problem.Iterate;

/** The numbers and the messages that a user is given of an iterate. All is collective, and the same on every rank. */
public interface Quantities {
    /** The case's outputs, in its order. */
    Map<String, Double> outputs(Iterate iterate);

    /** The scalar controls, in the case's order. */
    Map<String, Double> scalars(Iterate iterate);

    /** The value of each of the problem's constraints. */
    double[] constraintValues(Iterate iterate);

    /** For each table of observations, the value that the iterate predicts for each row. */
    List<double[]> predictions(Iterate iterate);

    /** What a user should know about a solution before trusting it. */
    List<String> warnings(Iterate iterate);

    /** Why an iterate whose residuals are small is still no solution of the case. */
    List<String> faults(Iterate iterate);
}
