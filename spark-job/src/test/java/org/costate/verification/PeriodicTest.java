package org.costate.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.costate.assembly.Discretisation;
import org.costate.input.InputException;
import org.costate.steady.Meshes;
import org.costate.steady.Ranks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Periodic sides, against closed forms. */
class PeriodicTest {
    private static final String ALONG_X = "[[periodic]]\nfrom = 'left'\nto = 'right'\n";
    private static final String ALONG_Y = "[[periodic]]\nfrom = 'top'\nto = 'bottom'\n";
    private static final String ALONG_Z = "[[periodic]]\nfrom = 'back'\nto = 'front'\n";

    /** The conductivity across the layers of a laminate is their harmonic mean. The corrector floats, or is pinned. */
    @ParameterizedTest
    @CsvSource({"1, false", "7, false", "5, true"})
    void threeDirectionsMeetAtEdgesAndCorners(int ranks, boolean pinned) {
        Posed cell = Posed.on(
                        Ranks.box(3, 4, false),
                        """
                [state]
                u = { element = "P2", test = "v" }

                [define]
                flux = "where(z < 0.25, 400, 0.2) * (grad(u) + [1, 0, 1])"

                [equations]
                weak = "dot(flux, grad(v))*dx"

                [outputs]
                along = "flux[0]*dx"
                across = "flux[2]*dx"
                corner = "at(u, [0, 1, 0])"
                """ + ALONG_X + ALONG_Y + ALONG_Z
                                + (pinned ? "[[dirichlet]]\nfield = 'u'\nat = [1, 0, 1]\nvalue = '3 + x'" : ""),
                        ranks)
                .simulated();
        assertThat(cell.output("along")).isCloseTo(100.15, withinPercentage(1e-6));
        assertThat(cell.output("across")).isCloseTo(1 / (0.25 / 400 + 0.75 / 0.2), withinPercentage(1e-4));
        assertThat(cell.<Long>ask(worker -> worker.get(Discretisation.class).stateCount()))
                .isEqualTo(pinned ? 511 : 512);
        if (pinned) {
            assertThat(Math.abs(cell.output("corner") - 3.5)).isCloseTo(0.5, within(1e-12));
        }
    }

    /** A wave goes once round, and what leaves by one side must come in by the other. */
    @ParameterizedTest
    @CsvSource({"DG2, 1", "DG2, 5", "P2, 3"})
    void transportCrossesThem(String element, int ranks) {
        Posed wave = Posed.on(Ranks.box(2, 8, false), """
                [state]
                c = { element = "%s", test = "w", start = "2 + sin(2*pi*x)*cos(2*pi*y)" }

                [define]
                b = "[1, -1]"

                [equations]
                weak = "(dt(c)*w - c*dot(b, grad(w)))*dx + (dot(b, n)*avg(c) + abs(dot(b, n))/2*jump(c))*jump(w)*dS + c*w*ds"

                [time]
                end = 1
                steps = 100
                scheme = "crank-nicolson"

                [outputs]
                mass = "c*dx"
                error = "sqrt((c - 2 - sin(2*pi*x)*cos(2*pi*y))^2*dx)"
                facets = "1*dS"
                """.formatted(element) + ALONG_X + ALONG_Y, ranks)
                .simulated();
        assertThat(wave.output("mass")).isCloseTo(2, within(1e-10));
        assertThat(wave.output("error")).isLessThan(0.04);
        assertThat(wave.output("facets")).isCloseTo(16 + 8 * Math.sqrt(2), within(1e-10));
    }

    /** For a target cos 2πx sin πy, with λ = 5π², the optimal source is λ/(1 + αλ²) times it. */
    @ParameterizedTest
    @CsvSource({"P2, 0, 1", "P2, 1, 4", "P0, 0, 3"})
    void aControlIsPeriodicToo(String element, int coarsen, int ranks) {
        Posed plate = Posed.on(
                        Ranks.box(2, 12, true), """
                [state]
                u = { element = "P2", test = "v" }

                [control]
                f = { element = "%s", coarsen = %d }

                [equations]
                weak = "(dot(grad(u), grad(v)) - f*v)*dx"

                [[dirichlet]]
                field = "u"
                value = 0

                [objective]
                minimize = "((u - cos(2*pi*x + 1)*sin(pi*y))^2 + 1e-4*f^2)/2*dx"
                """.formatted(element, coarsen) + ALONG_X, ranks, "mesh.refine=1")
                .solved();
        double damping = 1e-4 * 25 * Math.pow(Math.PI, 4);
        assertThat(plate.objective())
                .isCloseTo(damping / (1 + damping) / 8, withinPercentage(element.equals("P0") ? 0.7 : 0.02));
    }

    @Test
    void fieldsLeavesTheOthersAlone() {
        Posed both = Posed.on(Ranks.box(1, 8, false), """
                [state]
                a = { element = "P1", test = "v" }
                b = { element = "P1", test = "w" }

                [equations]
                weak = "((a - x)*v + (b - x)*w)*dx"

                [outputs]
                a = "at(a, [1]) - at(a, [0])"
                b = "at(b, [1]) - at(b, [0])"
                """ + ALONG_X + "fields = ['a']", 3)
                .simulated();
        assertThat(both.output("a")).isCloseTo(0, within(1e-14));
        assertThat(both.output("b")).isCloseTo(1, within(1e-9));
    }

    @Test
    void sidesThatDoNotMatchAreRefused() {
        String text = "[state]\nu = { element = 'P1', test = 'v' }\n[equations]\nweak = 'u*v*dx'\n";
        assertThatThrownBy(() -> Posed.on(Meshes.bent(2, 4, true, 1), text + ALONG_X, 3))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("toml:5:")
                .hasMessageContaining("left and right do not match: the facet at");
        assertThatThrownBy(() -> Posed.on(Ranks.box(2, 4, true), text + ALONG_X.replace("right", "top"), 1))
                .hasMessageContaining("left and top do not match");
    }
}
