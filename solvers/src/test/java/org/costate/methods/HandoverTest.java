package org.costate.methods;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.costate.team.Journal;
import org.costate.team.Method;
import org.costate.team.Outcome;
import org.costate.team.Settings;
import org.costate.team.Step;
import org.junit.jupiter.api.Test;

class HandoverTest implements Journal {
    private final List<Step> steps = new ArrayList<>();
    private final List<Integer> limits = new ArrayList<>();
    private Map<String, Double> memory = Map.of();

    @Test
    void theSecondMethodGetsTheStepsThatAreLeftAlsoWhenResumed() {
        Method both = new Handover(taking(3, Outcome.STALLED), taking(1, Outcome.CONVERGED), "second");
        assertThat(both.solve(null, Settings.DEFAULT, this)).isEqualTo(Outcome.CONVERGED);
        both.solve(null, Settings.DEFAULT, this);
        assertThat(steps).map(Step::safeguard).containsExactly("", "", "", "second", "");
        assertThat(limits).containsExactly(100, 97, 97);
    }

    @Test
    void aVerdictOfTheFirstMethodStands() {
        Method both = new Handover(taking(2, Outcome.INFEASIBLE), taking(1, Outcome.CONVERGED), "second");
        assertThat(both.solve(null, Settings.DEFAULT, this)).isEqualTo(Outcome.INFEASIBLE);
        assertThat(steps).hasSize(2);
    }

    private Method taking(int count, Outcome outcome) {
        return (team, settings, journal) -> {
            limits.add(settings.get(Settings.MAX_ITERATIONS));
            for (int step = 0; step < count; step++) {
                journal.record(new Step(0, 0, 0, 0, 1, 0, 0, ""), Map.of());
            }
            return outcome;
        };
    }

    @Override
    public int recorded() {
        return steps.size();
    }

    @Override
    public Map<String, Double> memory() {
        return memory;
    }

    @Override
    public void record(Step step, Map<String, Double> next) {
        steps.add(step);
        memory = next;
    }
}
