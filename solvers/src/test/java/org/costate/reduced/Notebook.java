package org.costate.reduced;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.costate.team.Journal;
import org.costate.team.Step;

/** A journal in memory. */
final class Notebook implements Journal {
    final List<Step> steps = new ArrayList<>();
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
    public void record(Step step, Map<String, Double> numbers) {
        steps.add(step);
        memory = numbers;
    }

    Step last() {
        return steps.get(steps.size() - 1);
    }
}
