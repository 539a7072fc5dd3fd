package org.costate.run;

import java.util.LinkedHashMap;
import java.util.Map;

/** A stopwatch that gives each moment to one phase. */
final class Phases {
    private final long began = System.nanoTime();
    private final Map<String, Double> seconds = new LinkedHashMap<>();
    private String current = "check";
    private double since;

    /** Ends the phase that is running, and starts or goes on with another. */
    void enter(String phase) {
        double now = elapsed();
        seconds.merge(current, now - since, Double::sum);
        current = phase;
        since = now;
    }

    double elapsed() {
        return (System.nanoTime() - began) * 1e-9;
    }

    Map<String, Double> seconds() {
        enter(current);
        return new LinkedHashMap<>(seconds);
    }
}
