package org.costate.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Map;
import org.costate.assembly.Discretisation;
import org.costate.constraint.NodalIterates;
import org.costate.problem.Iterate;
import org.costate.space.NodalColumn;
import org.costate.space.NodalTable;
import org.costate.team.Worker;
import org.junit.jupiter.api.Test;

/** An iterate with controls in time, through its table and between levels. */
class ScheduleStorageTest {
    @Test
    void anIterateAndItsExtraVectorsComeBackBitForBitOnOtherRanks() {
        NodalTable[] written = new NodalTable[2];
        Posed.text(ScheduleCases.HEAT, 2).ask(worker -> {
            Iterate iterate = worker.iterate();
            double[] extra = Arrays.stream(iterate.control()).map(Math::exp).toArray();
            written[worker.comm().rank()] = iterates(worker).table(iterate.withExtras(Map.of("step", extra)));
            return true;
        });
        Posed.text(ScheduleCases.HEAT, 3).ask(worker -> {
            int rank = worker.comm().rank();
            Iterate restored = iterates(worker).restore(rank == 0 ? withoutRows(written[0]) : written[rank - 1]);
            double[] control = worker.iterate().control();
            assertThat(restored.control()).isEqualTo(control);
            assertThat(restored.extras().get("step"))
                    .isEqualTo(Arrays.stream(control).map(Math::exp).toArray());
            return true;
        });
    }

    @Test
    void refiningKeepsAControlAsAFunctionOfSpaceAndTime() {
        Posed posed = Posed.text(
                ScheduleCases.PLATE,
                2,
                "time.steps=3",
                "control.q.initial=sin(5*t + x)*y",
                "outputs.moment=over_time(t*x*q^2*dx)");
        double before = posed.output("moment");
        posed.pose(posed.loaded.definition().withRefinement(1));
        assertThat(posed.output("moment")).isCloseTo(before, within(1e-14));
    }

    private static NodalIterates iterates(Worker worker) {
        return worker.get(Discretisation.class).iterates();
    }

    private static NodalTable withoutRows(NodalTable table) {
        return new NodalTable(
                new long[0],
                new double[0],
                table.columns().stream()
                        .map(c -> new NodalColumn(c.role(), c.field(), c.extra(), c.width(), new double[0]))
                        .toList(),
                table.numbers(),
                table.inTime().stream()
                        .map(control -> control.with(new long[0], new double[0]))
                        .toList());
    }
}
