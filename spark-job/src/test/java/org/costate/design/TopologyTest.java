package org.costate.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import org.costate.casefile.CaseFile;
import org.costate.casefile.LoadedCase;
import org.costate.input.InputException;
import org.costate.model.Model;
import org.costate.run.SmallCases;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Which cases count as topology optimisation. Each row changes one that does, by overrides that semicolons separate. */
class TopologyTest {
    private static final String CASE = """
            [mesh]
            box = { size = [1, 1], cells = [2, 2] }
            [state]
            u = { element = "P1", test = "v" }
            s = { element = "P1", test = "w" }
            [control]
            a = { element = "P1", initial = 0.5, lower = 0, upper = 1 }
            [define]
            k = "0.01 + s^3"
            f = "1"
            [equations]
            weak = "(k*dot(grad(u), grad(v)) - f*v + 0.01*dot(grad(s), grad(w)) + (s - a)*w)*dx"
            [[dirichlet]]
            field = "u"
            value = 0
            [objective]
            minimize = "u*dx"
            [[constraints]]
            name = "material"
            value = "a*dx"
            upper = 0.5
            """;

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "title=as written",
                "define.k=0.01 + a/(1 + 8*(1 - a))",
                "define.k=1.01 + tanh(8*(s - 0.5))",
                "control.a.upper=0.02;control.a.initial=0.01",
                "constraints=[];objective.minimize=(u + 0.1*a)*dx",
                "constraints=[];control.a.lower=where(x < 0.1, 1, 0.001)",
                "objective.minimize=(u - x)^2*dx",
                "objective.minimize=(u + 1e-8*dot(grad(a), grad(a)))*dx",
                "objective.minimize=(a^3*dot(grad(u), grad(u)) + a*(1 - a))*dx"
            })
    void aPenalisedDensityIs(String overrides) {
        assertThat(prefersMma(load(overrides))).isTrue();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "define.k=0.01 + s",
                "define.k=1;define.f=a^3",
                "control.a={element='P1', lower=0}",
                "control.a={initial=0.5, lower=0, upper=1}",
                "control.b={initial=1};define.f=b",
                "objective.minimize=((u - x)^2 + 1e-6*a^2)*dx",
                "control.a.upper=3;define.k=exp(a);objective.minimize=(u + 1e-3*a^2)*dx",
                "control.a.upper=3;constraints=[]",
                "solver.method=lnks",
                "solver.preconditioner=p2"
            })
    void aConvexProblemOrAFitIsNot(String overrides) {
        assertThat(prefersMma(load(overrides))).isFalse();
    }

    @Test
    void aFitToReadingsIsNot() {
        String observed = CASE + "[[observations]]\nfield = 'u'\nfile = 'readings.csv'\n";
        assertThat(prefersMma(SmallCases.load(folder, observed))).isFalse();
    }

    @Test
    void ofTheExamplesOnlyThoseOfTopologyAre() {
        Path examples = Path.of("..", "examples").toAbsolutePath().normalize();
        for (String name :
                List.of("mbb-beam", "heat-sink", "diffuser", "cantilever-3d", "poisson-bounds", "laminate")) {
            Path file = examples.resolve(name).resolve(CaseFile.NAME);
            assertThat(prefersMma(CaseFile.load(SmallCases.at(file), List.of())))
                    .as(name)
                    .isEqualTo(!List.of("poisson-bounds", "laminate").contains(name));
        }
    }

    @Test
    void theSurfaceIsThatOfTheFilteredDensity() {
        assertThat(Density.all(Model.of(load("title=as written").definition(), 2)))
                .extracting(density -> density.filtered().name())
                .containsExactly("s");
    }

    @Test
    void aMissingBoundIsAMistakeAtItsLine() {
        LoadedCase loaded = SmallCases.load(folder, CASE.replace(", upper = 1 }", " }"), "solver.method=mma");
        assertThatThrownBy(() -> Topology.check(loaded.definition(), loaded.settings()))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("case.toml:7:", "mma", "`upper`");
    }

    private LoadedCase load(String overrides) {
        return SmallCases.load(folder, CASE, overrides.split(";", -1));
    }

    private static boolean prefersMma(LoadedCase loaded) {
        return Topology.prefersMma(Model.of(loaded.definition(), loaded.mesh().dimension()), loaded.settings());
    }
}
