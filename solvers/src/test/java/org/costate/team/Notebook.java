package org.costate.team;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A journal in memory. */
public final class Notebook implements Journal {
    public final List<StepRecord> steps = new ArrayList<>();
    private Map<String, Double> memory = Map.of();

    @Override
    public int recorded() {
        return steps.size();
    }

    @Override
    public Map<String, Double> memory() {
        return memory;
    }

    @Override
    public void record(StepRecord step, Map<String, Double> numbers) {
        steps.add(step);
        memory = numbers;
    }

    public StepRecord last() {
        return steps.get(steps.size() - 1);
    }
}
