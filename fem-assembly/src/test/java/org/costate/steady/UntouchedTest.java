package org.costate.steady;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import org.costate.model.CaseBuilder;
import org.costate.part.MeshSource;
import org.costate.problem.Iterate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UntouchedTest {
    private static final MeshSource SQUARES = Meshes.squares(0);

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void statesThatNoTermTouchesAreNoUnknownsAndKeepTheirInitial(int ranks) {
        for (String weak : List.of(
                "(dot(grad(u), grad(v)) - 2*v)*dx(west)",
                "where(x < 1, 1, 0)*(dot(grad(u), grad(v)) - 2*v)*dx",
                "(1 - where(x < 1, 0, 1))*dot(grad(u), grad(v))*dx - where(x > 1, 0, 2*v)*dx")) {
            Ranks.run(ranks, SQUARES, inWest(weak), discretisation -> {
                Iterate solved = Ranks.simulate(discretisation);
                Map<String, Double> outputs = discretisation
                        .quantities()
                        .outputs(discretisation
                                .iterates()
                                .restore(discretisation.iterates().table(solved)));
                assertThat(discretisation.stateCount()).isEqualTo(49);
                assertThat(outputs.get("inside")).isCloseTo(0.25, within(1e-10));
                assertThat(outputs.get("outside")).isCloseTo(5 + 1.6, within(1e-13));
            });
        }
    }

    @Test
    void aSourceThatNothingBalancesIsRefused() {
        assertThatThrownBy(() -> Ranks.solve(2, SQUARES, inWest("dot(grad(u), grad(v))*dx(west) - 2*v*dx")))
                .hasMessageContaining(
                        "has a source on the piece of the mesh from [1.125, 0] to [2, 1] (region \"east\")");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void controlsThatNoTermTouchesAreNoUnknownsAndKeepTheirInitialWithinItsBounds(int coarsen) {
        CaseBuilder source = new CaseBuilder()
                .refine(coarsen)
                .state("u", "v", 1, false)
                .control("f", 1, false)
                .with("3", null, "2", coarsen)
                .weak("dot(grad(u), grad(v))*dx - f*v*dx(west)")
                .dirichlet("u", "0")
                .minimize("u^2*dx + f^2*dx(west)")
                .output("outside", "at(f, [1.6, 0.4])");
        Ranks.run(3, SQUARES, source, discretisation -> {
            assertThat(discretisation.controlCount()).isEqualTo(25);
            assertThat(discretisation
                            .quantities()
                            .outputs(discretisation.problem().start())
                            .get("outside"))
                    .isCloseTo(2, within(1e-14));
        });
    }

    private static CaseBuilder inWest(String weak) {
        return new CaseBuilder()
                .state("u", "v", 2, false, "5 + x", null)
                .weak(weak)
                .dirichlet("u", "y*(1 - y)", "rim")
                .output("inside", "at(u, [0.4, 0.5])")
                .output("outside", "at(u, [1.6, 0.5])");
    }
}
