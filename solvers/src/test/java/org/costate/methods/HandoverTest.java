package org.costate.methods;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.costate.team.Method;
import org.costate.team.Notebook;
import org.costate.team.Outcome;
import org.costate.team.Settings;
import org.costate.team.StepRecord;
import org.junit.jupiter.api.Test;

class HandoverTest {
    private final Notebook notebook = new Notebook();
    private final List<Integer> limits = new ArrayList<>();

    @Test
    void theSecondMethodGetsTheStepsThatAreLeftAlsoWhenResumed() {
        Method both = new Handover(taking(3, Outcome.stalled(1)), taking(1, Outcome.CONVERGED), "second", false);
        assertThat(both.solve(null, Settings.DEFAULT, notebook)).isEqualTo(Outcome.CONVERGED);
        both.solve(null, Settings.DEFAULT, notebook);
        assertThat(notebook.steps).map(StepRecord::safeguard).containsExactly("", "", "", "second", "");
        assertThat(limits).containsExactly(100, 97, 97);
    }

    @Test
    void aVerdictOfTheFirstMethodStands() {
        Method both = new Handover(taking(2, Outcome.INFEASIBLE), taking(1, Outcome.CONVERGED), "second", false);
        assertThat(both.solve(null, Settings.DEFAULT, notebook)).isEqualTo(Outcome.INFEASIBLE);
        assertThat(notebook.steps).hasSize(2);
    }

    private Method taking(int count, Outcome outcome) {
        return (team, settings, journal) -> {
            limits.add(settings.get(Settings.MAX_ITERATIONS));
            for (int step = 0; step < count; step++) {
                journal.record(new StepRecord(0, 0, 0, 0, 1, 0, 0, ""), Map.of());
            }
            return outcome;
        };
    }
}
