package org.costate.optimise.reduced;

import java.util.HashMap;
import java.util.Map;

/** The numbers that a reduced method carries from step to step, in the journal. Each starts as zero. */
final class Memory {
    /** The first nonzero norm of the projected gradient. */
    static final String FIRST_GRADIENT = "first_gradient";
    /** ‖H d‖ at the first guess, which sets the level of rounding in a gradient. */
    static final String FIRST_TERMS = "first_terms";
    /** The norm of the first guess or, if that is zero, of the first step's end. */
    static final String FIRST_SIZE = "first_size";
    /** The relative residual to which the next Newton system is solved. */
    static final String FORCING = "forcing";
    /** The longest first trial step, or zero for no limit. */
    static final String REACH = "reach";
    /** The multiple to which the last step was extended, if it showed no curvature. */
    static final String STRETCH = "stretch";
    /** The constraints' violation when their multipliers last changed. */
    static final String VIOLATION = "violation";
    /** The multiplier updates in a row that left the violation as it was. */
    static final String STALLS = "stalls";

    private static final String PREFIX = "reduced_";

    private final Map<String, Double> numbers;

    Memory(Map<String, Double> numbers) {
        this.numbers = new HashMap<>(numbers);
    }

    boolean has(String name) {
        return numbers.containsKey(PREFIX + name);
    }

    double get(String name) {
        return numbers.getOrDefault(PREFIX + name, 0.0);
    }

    void set(String name, double value) {
        numbers.put(PREFIX + name, value);
    }

    /** Sets a number that is still zero. */
    void setFirst(String name, double value) {
        if (get(name) == 0) {
            set(name, value);
        }
    }

    Map<String, Double> numbers() {
        return Map.copyOf(numbers);
    }
}
