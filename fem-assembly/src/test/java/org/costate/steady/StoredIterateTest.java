package org.costate.steady;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.costate.comm.Threads;
import org.costate.linalg.Vectors;
import org.costate.model.CaseBuilder;
import org.costate.model.CaseDefinition;
import org.costate.model.Model;
import org.costate.part.Part;
import org.costate.part.Piece;
import org.costate.problem.Iterate;
import org.costate.space.DisplayField;
import org.costate.space.NodalColumn;
import org.costate.space.NodalTable;
import org.costate.team.Settings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class StoredIterateTest {
    @ParameterizedTest
    @EnumSource(Samples.class)
    void anIterateSurvivesAChangeOfPartitioning(Samples sample) {
        List<NodalTable> written = Ranks.call(2, sample.mesh(), sample.source, d -> {
            Iterate iterate = LinearisationTest.somewhere(d.problem());
            return d.iterates().table(iterate.withExtras(Map.of("step:0", Vectors.scaled(2, iterate.control()))));
        });
        List<NodalTable> again = Ranks.call(3, sample.mesh(), sample.source, d -> {
            int rank = d.problem().comm().rank();
            Iterate restored = d.iterates().restore(rank == 0 ? withoutRows(written.get(0)) : written.get(rank - 1));
            assertThat(restored.extras().get("step:0")).containsExactly(Vectors.scaled(2, restored.control()));
            return d.iterates().table(restored);
        });
        Map<String, Double> after = entries(again);
        assertThat(after.keySet()).isEqualTo(entries(written).keySet());
        // Between its own nodes a coarsened control is a sum, whose order depends on the part.
        double rounding = sample == Samples.COARSENED ? 1e-15 : 0;
        entries(written)
                .forEach((key, value) -> assertThat(after.get(key)).as(key).isCloseTo(value, within(rounding)));
    }

    @Test
    void missingRowsAreRefused() {
        assertThatThrownBy(() -> Ranks.run(
                        2,
                        Samples.BOUNDARY.mesh(),
                        Samples.BOUNDARY.source,
                        d -> d.iterates()
                                .restore(withoutRows(
                                        d.iterates().table(d.problem().start())))))
                .isInstanceOf(IllegalArgumentException.class);
    }

    @Test
    void fieldsAreInterpolatedToEveryNodeWhereTheyLive() {
        CaseBuilder source = new CaseBuilder()
                .state("u", "v", 2, false)
                .state("p", "q", 1, false, "x + 2*y", null)
                .control("g", 1, false, "top")
                .with("x", null, null, 0)
                .weak("(u*v + p*q)*dx - g*v*ds");
        Part part = Ranks.box(2, 2, true).split(1).get(0).expand(0, 2);
        Threads.run(1, comm -> {
            SteadyDiscretisation d = SteadyDiscretisation.of(source.model(2), part, comm, Settings.DEFAULT);
            List<DisplayField> fields = d.iterates().fields(d.problem().start());
            for (int node = 0; node < part.nodeCount(); node++) {
                double x = part.coordinate(node, 0);
                double y = part.coordinate(node, 1);
                assertThat(fields.get(2).values()[node]).isEqualTo(x + 2 * y);
                assertThat(Double.valueOf(fields.get(4).values()[node]))
                        .isEqualTo(Double.valueOf(y == 1 ? x : Double.NaN));
            }
        });
    }

    @ParameterizedTest
    @EnumSource(names = {"DISTRIBUTED", "LINEAR_DIRICHLET", "SCALAR", "COARSENED", "CLOSED_FLOW", "FLOW_IN_SPACE"})
    void transferToAFinerLevelKeepsTheFunctions(Samples sample) {
        CaseDefinition source = sample.source.build();
        int dimension = sample.mesh().dimension();
        List<Piece> pieces = sample.mesh().split(2);
        Threads.run(2, comm -> {
            SteadyDiscretisation[] levels = new SteadyDiscretisation[2];
            Arrays.setAll(
                    levels,
                    level -> SteadyDiscretisation.of(
                            Model.of(source.withRefinement(level), dimension),
                            pieces.get(comm.rank()).expand(level, 2),
                            comm,
                            Settings.DEFAULT));
            Iterate coarse = LinearisationTest.somewhere(levels[0].problem());
            Iterate fine = levels[1].iterates().transfer(levels[0].iterates(), coarse);
            Map<String, Double> after = entries(List.of(levels[1].iterates().table(fine)));
            entries(List.of(levels[0].iterates().table(coarse)))
                    .forEach((key, value) -> assertThat(after.get(key)).as(key).isCloseTo(value, within(1e-14)));
        });
    }

    @Test
    void transferIsExactBetweenTheCoarseNodes() {
        CaseBuilder source = new CaseBuilder()
                .state("u", "v", 2, false, "sin(3*x + y*z)", null)
                .weak("u*v*dx")
                .output("square", "u^2*dx");
        Piece piece = Ranks.box(3, 1, false).split(1).get(0);
        Threads.run(1, comm -> {
            SteadyDiscretisation coarse =
                    SteadyDiscretisation.of(source.model(3), piece.expand(0, 2), comm, Settings.DEFAULT);
            SteadyDiscretisation fine =
                    SteadyDiscretisation.of(source.refine(2).model(3), piece.expand(2, 2), comm, Settings.DEFAULT);
            Iterate start = coarse.problem().start();
            assertThat(fine.quantities()
                            .outputs(fine.iterates().transfer(coarse.iterates(), start))
                            .get("square"))
                    .isCloseTo(coarse.quantities().outputs(start).get("square"), within(1e-14));
        });
    }

    private static NodalTable withoutRows(NodalTable table) {
        List<NodalColumn> columns = table.columns().stream()
                .map(c -> new NodalColumn(c.role(), c.field(), c.extra(), c.width(), new double[0]))
                .toList();
        return new NodalTable(new long[0], new double[0], columns, table.numbers());
    }

    /** Every value that is present, by a name that does not depend on the partitioning. */
    private static Map<String, Double> entries(List<NodalTable> tables) {
        Map<String, Double> entries = new TreeMap<>(tables.get(0).numbers());
        for (NodalTable table : tables) {
            for (NodalColumn column : table.columns()) {
                for (int at = 0; at < column.values().length; at++) {
                    String key = column.role() + " " + column.field() + "[" + at % column.width() + "] "
                            + table.ids()[at / column.width()];
                    if (!Double.isNaN(column.values()[at])) {
                        assertThat(entries.put(key, column.values()[at])).isNull();
                    }
                }
            }
        }
        return entries;
    }
}
