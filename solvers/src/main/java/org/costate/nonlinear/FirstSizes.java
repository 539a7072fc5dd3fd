package org.costate.nonlinear;

import java.io.Serializable;
import java.util.Arrays;
import org.costate.linalg.Fields;
import org.costate.linalg.Vectors;
import org.costate.team.Memory;

/**
 * The first nonzero size of each field in a run. A field that is on its way to zero has no size of its own to be
 * measured by, and has arrived when it is lost in the rounding of what it was.
 */
public record FirstSizes(double[] sizes) implements Serializable {
    /** With the default tolerance, this asks for the last digit of the first size. */
    private static final double VANISHED = 1e-8;

    private static final String KEY = "first_state_size_";

    public static FirstSizes recall(Memory memory, Fields fields) {
        return new FirstSizes(memory.all(KEY, fields.count()));
    }

    public Memory into(Memory memory) {
        return memory.withAll(KEY, sizes);
    }

    public FirstSizes after(double[] largest) {
        double[] known = sizes.clone();
        Arrays.setAll(known, f -> sizes[f] > 0 || !Double.isFinite(largest[f]) ? sizes[f] : largest[f]);
        return new FirstSizes(known);
    }

    /** See {@link EquationError.Subject#leastSizes}. */
    public double[] least() {
        return Vectors.scaled(VANISHED, sizes);
    }
}
