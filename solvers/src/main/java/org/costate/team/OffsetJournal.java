package org.costate.team;

import java.util.HashMap;
import java.util.Map;

/**
 * The later steps of a journal, for a method that takes over an iterate as its first guess.
 *
 * @param began the number of steps recorded before
 * @param mark the safeguard that the history shows where it takes over
 * @param kept numbers that are stored with every step, by which a resumed run finds its way back here
 */
public record OffsetJournal(Journal whole, int began, String mark, Map<String, Double> kept) implements Journal {
    @Override
    public int recorded() {
        return whole.recorded() - began;
    }

    @Override
    public int earlier() {
        return whole.earlier() + began;
    }

    @Override
    public Map<String, Double> memory() {
        return recorded() == 0 ? Map.of() : whole.memory();
    }

    @Override
    public void record(StepRecord step, Map<String, Double> memory) {
        Map<String, Double> all = new HashMap<>(memory);
        all.putAll(kept);
        whole.record(
                recorded() > 0 || began == 0 ? step : step.withSafeguard((mark + " " + step.safeguard()).strip()), all);
    }
}
