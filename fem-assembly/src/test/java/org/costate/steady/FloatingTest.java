package org.costate.steady;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import org.costate.model.CaseBuilder;
import org.costate.part.MeshSource;
import org.costate.problem.Constraint;
import org.costate.problem.Iterate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FloatingTest {
    private static final MeshSource SQUARE = Ranks.box(2, 4, false);

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void severalStatesFloatAndEachGetsZeroMean(int ranks) {
        CaseBuilder source = new CaseBuilder()
                .state("u", "v", 2, true)
                .state("p", "q", 1, false, "4", null)
                .state("T", "w", 2, false)
                .weak("(inner(grad(u), grad(v)) - p*div(v) - q*div(u) + dot(grad(T), grad(w)))*dx - n[1]*w*ds")
                .dirichlet("u", "[y*(1 - y), 0]")
                .output("error", "((p - 1 + 2*x)^2 + (T - y + 0.5)^2)*dx");
        Ranks.run(ranks, SQUARE, source, discretisation -> {
            Iterate solved = Ranks.simulate(discretisation);
            assertThat(discretisation.outputs(solved).get("error")).isCloseTo(0, within(1e-16));
            assertThat(discretisation.stateCount()).isEqualTo(2 * 49 + 25 + 81);
            assertThat(discretisation.warnings(solved)).isEmpty();
        });
    }

    @Test
    void dataThatDoNotBalanceAreReported() {
        Ranks.run(
                2,
                SQUARE,
                neumann("-2*v*dx"),
                discretisation -> assertThat(discretisation.faults(Ranks.simulate(discretisation)))
                        .singleElement()
                        .asString()
                        .contains("They leave 2.00", "no solution"));
        Ranks.run(2, SQUARE, neumann("-2*v*dx + 0.45*v*ds"), discretisation -> {
            Iterate solved = Ranks.simulate(discretisation);
            assertThat(discretisation.faults(solved)).isEmpty();
            assertThat(discretisation.warnings(solved))
                    .singleElement()
                    .asString()
                    .contains("They leave 0.200");
        });
    }

    @Test
    void aTermThatVanishesAtTheFirstGuessStillFixesTheConstant() {
        for (CaseBuilder source :
                List.of(neumann("u^3*v*dx"), neumann("m*u*v*dx").control("m", 0, false), neumann("1e-6*u*v*dx"))) {
            assertThat(Ranks.call(1, SQUARE, source, d -> d.problem().start().state().length))
                    .containsExactly(25);
        }
    }

    @Test
    void onlyControlsThatMoveMassAreConstrained() {
        assertThat(constraints(neumann("f*v*dx").control("f", 1, false)))
                .singleElement()
                .matches(Constraint::hidden);
        assertThat(constraints(neumann("exp(m)*dot(grad(u), grad(v))*dx").control("m", 1, false)))
                .isEmpty();
        assertThat(constraints(Samples.CLOSED_FLOW.source)).singleElement().matches(Constraint::hidden);
    }

    @Test
    void theScaleOfTheEquationsDoesNotMatter() {
        for (String scale : List.of("1e-9", "1e9")) {
            Map<String, Double> out = Ranks.solve(
                    2,
                    SQUARE,
                    new CaseBuilder()
                            .state("u", "v", 1, false)
                            .weak(scale + "*dot(grad(u), grad(v))*dx - " + scale + "*n[0]*v*ds")
                            .output("corner", "at(u, [1, 1])"));
            assertThat(out.get("corner")).isCloseTo(0.5, within(1e-8));
        }
    }

    private static List<Constraint> constraints(CaseBuilder source) {
        return Ranks.call(3, SQUARE, source, d -> d.problem().constraints()).get(0);
    }

    private static CaseBuilder neumann(String more) {
        return new CaseBuilder().state("u", "v", 1, false).weak("dot(grad(u), grad(v))*dx + " + more);
    }
}
