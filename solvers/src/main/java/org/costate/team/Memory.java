package org.costate.team;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** The numbers that are stored with a step, by name. It never changes. */
public record Memory(Map<String, Double> numbers) implements Serializable {
    public static final Memory EMPTY = new Memory(Map.of());

    public Memory {
        numbers = Map.copyOf(numbers);
    }

    public boolean has(String name) {
        return numbers.containsKey(name);
    }

    public double get(String name, double absent) {
        return numbers.getOrDefault(name, absent);
    }

    /** The numbers called {@code prefix} 0, 1 and so on, with zero for an absent one. */
    public double[] all(String prefix, int count) {
        double[] values = new double[count];
        Arrays.setAll(values, k -> get(prefix + k, 0));
        return values;
    }

    /** A number that is not finite cannot be stored, and is left absent. */
    public Memory with(String name, double value) {
        Map<String, Double> more = new HashMap<>(numbers);
        more.compute(name, (key, old) -> Double.isFinite(value) ? value : null);
        return new Memory(more);
    }

    public Memory withAll(String prefix, double[] values) {
        Memory more = this;
        for (int k = 0; k < values.length; k++) {
            more = more.with(prefix + k, values[k]);
        }
        return more;
    }
}
