package org.costate.problem;

import java.util.List;
import java.util.function.Function;
import org.costate.linalg.Fields;
import org.costate.linalg.LinearOperator;

/**
 * Steady equations that can be solved one block after another, as a filter and then the elasticity that it feeds. Their
 * Jacobian is block lower triangular. Evaluations are collective.
 */
public interface TriangularEquations {
    /** Some of the states, whose equations hold only them and the states of earlier blocks. */
    interface Block {
        Fields fields();

        /** Where each of its entries lies among all the states. */
        int[] entries();

        /** See {@link Problem#stateMass}. */
        double[] mass();

        /** Whether its equations are linear in its own states. */
        boolean linear();

        /** Whether the form shows its Jacobian to be symmetric. */
        boolean symmetric();

        /** Its equations as a function of its own states, with the others as given. If they are linear, all share one matrix. */
        Function<double[], StateLinearisation> given(double[] state, double[] control);

        /** Its entries of a vector of all the states. */
        default double[] part(double[] whole) {
            int[] entries = entries();
            double[] part = new double[entries.length];
            for (int i = 0; i < part.length; i++) {
                part[i] = whole[entries[i]];
            }
            return part;
        }

        /** Overwrites its entries of a vector of all the states. */
        default void place(double[] part, double[] whole) {
            int[] entries = entries();
            for (int i = 0; i < part.length; i++) {
                whole[entries[i]] = part[i];
            }
        }
    }

    /** In the order in which they can be solved. */
    List<? extends Block> blocks();

    /** The Jacobian without its diagonal blocks. */
    LinearOperator coupling(double[] state, double[] control);
}
