package org.costate.casefile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.costate.casefile.CaseTexts.POISSON;
import static org.costate.casefile.CaseTexts.load;

import java.nio.file.Path;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.costate.form.Source;
import org.costate.input.InputException;
import org.costate.model.CaseDefinition;
import org.costate.team.Settings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tomlj.Toml;
import org.tomlj.TomlParseResult;

class OverridesTest {
    @TempDir
    Path directory;

    @Test
    void theKeySaysHowToReadTheValue() {
        LoadedCase loaded = load(
                directory,
                POISSON,
                "title=2024",
                "parameters.alpha=.5",
                "state.u.element=P1",
                "mesh.box.cells=4,5",
                "mesh.box.size[1]=3",
                "dirichlet[0].value=[0, 1]",
                "dirichlet.0.on=top,bottom",
                "dirichlet[1].field=u",
                "dirichlet[1].value=f",
                "control.g={ initial = 2 }",
                "outputs.heat=f*dx",
                "solver.method=qn-rsqp",
                "objective=");

        for (LoadedCase each : new LoadedCase[] {loaded, load(directory, loaded.text())}) {
            CaseDefinition read = each.definition();
            assertThat(read.title()).isEqualTo("2024");
            assertThat(read.parameters().get(0).value().text()).isEqualTo("0.5");
            assertThat(read.states().get(0).element().degree()).isEqualTo(1);
            assertThat(read.mesh().box().cells()).containsExactly(4, 5);
            assertThat(read.mesh().box().size()).containsExactly(1, 3);
            assertThat(read.dirichlet()).map(d -> d.value().text()).containsExactly("[0, 1]", "f");
            assertThat(read.dirichlet().get(0).on()).map(Source::text).containsExactly("top", "bottom");
            assertThat(read.controls().get(1).initial().source().text()).isEqualTo("2");
            assertThat(read.outputs().get(0).value().text()).isEqualTo("f*dx");
            assertThat(read.objective()).isNull();
            assertThat(each.settings().get(Settings.METHOD)).isEqualTo("qn-rsqp");
        }
    }

    @Test
    void aPathIsRelativeToTheWorkingDirectoryAndReplacesTheBox() {
        LoadedCase loaded = load(directory, POISSON, "mesh.file=../examples/meshes/rod.msh");

        assertThat(loaded.mesh().cellCount()).isEqualTo(200);
        assertThat(loaded.text()).contains("inputs/rod.msh").doesNotContain("box");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            parameters.Alpha=1     | did you mean "alpha"?
            solver.methd=lnks      | did you mean "method"?
            solver.tol=0.1         | did you mean "tolerance"?
            solver.method=lnk      | did you mean "lnks"?
            solver.tolerance=2     | above 0 and below 1, not 2
            mesh.refine=1.5        | a whole number
            state.w.element=P1     | There are: u
            dirichlet.value=1      | as in dirichlet[0]
            dirichlet[2].value=1   | a list of 1
            title.x=1              | is one value
            mesh..refine=1         | write the key like
            refine                 | KEY=VALUE
            """)
    void aMistakeNamesItsOverride(String override, String cause) {
        assertThatThrownBy(() -> load(directory, POISSON, override))
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith("--set " + override.split("=", -1)[0])
                .hasMessageContaining(cause);
    }

    @Property(tries = 200, seed = "1")
    void textStaysTextInTheStoredCase(
            @ForAll @StringLength(max = 12) @Chars({'"', '\'', '\\', '\n', '#', '=', '[', ']', 'é', ' ', 'a'})
                    String inner) {
        TomlParseResult toml = Toml.parse(POISSON);
        String text = "<" + inner + ">";
        Overrides.apply("title=" + text, toml);
        Overrides.apply("equations.weak=" + text, toml);

        TomlParseResult stored = Toml.parse(toml.toToml());
        assertThat(stored.errors()).isEmpty();
        assertThat(stored.getString("title")).isEqualTo(text);
        assertThat(stored.getString("equations.weak")).isEqualTo(text);
    }
}
