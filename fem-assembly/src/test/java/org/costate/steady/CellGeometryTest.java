package org.costate.steady;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import java.util.stream.Stream;
import org.costate.model.CaseBuilder;
import org.costate.part.MeshSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Normals, derivatives and strong Dirichlet values, on straight and curved cells. */
class CellGeometryTest {
    /** A geometry of degree 0 is the box itself. */
    record Kind(int dimension, boolean tensor, int degree, int geometry) {
        MeshSource mesh(int cells) {
            return geometry == 0
                    ? Ranks.box(dimension, cells, tensor)
                    : Meshes.bent(dimension, cells, tensor, geometry);
        }

        String pick(String... byDimension) {
            return byDimension[dimension - 1];
        }
    }

    static Stream<Kind> kinds() {
        Stream.Builder<Kind> kinds = Stream.builder();
        for (int degree = 1; degree <= 2; degree++) {
            kinds.add(new Kind(1, false, degree, 0));
            for (int dimension = 2; dimension <= 3; dimension++) {
                kinds.add(new Kind(dimension, false, degree, degree)).add(new Kind(dimension, true, degree, degree));
                kinds.add(new Kind(dimension, true, degree, 0));
            }
        }
        return kinds.build();
    }

    @ParameterizedTest
    @MethodSource("kinds")
    void reproducesLinearFunctionsAndTheDivergenceTheorem(Kind kind) {
        String linear = kind.pick("1 + 2*x", "1 + 2*x - 3*y", "1 + 2*x - 3*y + z/2");
        Map<String, Double> out = Ranks.evaluate(
                2,
                kind.mesh(2),
                new CaseBuilder()
                        .state("u", "v", kind.degree, false, linear, null)
                        .weak("u*v*dx")
                        .define("e", "u - (" + linear + ")")
                        .output(
                                "error",
                                "(e^2 + dot(grad(e), grad(e)) + inner(grad(grad(u)), grad(grad(u))))*dx + e^2*ds")
                        .output("gauss", "x*n[0]*ds - 1*dx")
                        .output("unit", "(dot(n, n) - 1)^2*ds")
                        .output(
                                "probe",
                                "at(e + grad(e)[0], " + kind.pick("[0.6]", "[0.6, 0.55]", "[0.6, 0.55, 0.4]") + ")"));
        assertThat(out.get("error")).isCloseTo(0, within(1e-22));
        assertThat(out.get("gauss")).isCloseTo(0, within(1e-13));
        assertThat(out.get("unit")).isCloseTo(0, within(1e-26));
        assertThat(out.get("probe")).isCloseTo(0, within(1e-12));
    }

    @ParameterizedTest
    @MethodSource("kinds")
    void solvesPoissonAtItsOrder(Kind kind) {
        CaseBuilder poisson = poisson(kind.degree, kind.pick("sin(2*x)", "sin(2*x + y)", "sin(2*x + y - z)"), "left");
        int cells = kind.dimension == 3 ? 4 / kind.degree + 1 : 6;
        double coarse = error(kind.mesh(cells), poisson);
        double fine = error(kind.mesh(2 * cells), poisson);
        assertThat(Math.log(coarse / fine) / Math.log(2)).isGreaterThan(kind.degree + 0.7);
    }

    @Test
    void trianglesAndQuadrilateralsConvergeTogether() {
        for (int degree = 1; degree <= 2; degree++) {
            CaseBuilder poisson = poisson(degree, "sin(2*x + y)");
            double ratio = error(Meshes.mixed(), poisson.refine(2)) / error(Meshes.mixed(), poisson.refine(3));
            assertThat(Math.log(ratio) / Math.log(2)).isGreaterThan(degree + 0.8);
        }
    }

    @Test
    void secondDerivativesAndTheLongestEdgeAreExact() {
        Map<String, Double> out = Ranks.evaluate(
                1,
                Ranks.box(2, 4, false),
                new CaseBuilder()
                        .state("u", "v", 2, false, "x^2 + 3*x*y + 2*y^2", null)
                        .weak("u*v*dx")
                        .output("laplacian", "div(grad(u))*dx")
                        .output("mixed", "grad(grad(u))[0, 1]*dx")
                        .output("h", "h*dx"));
        assertThat(out.get("laplacian")).isCloseTo(6, within(1e-11));
        assertThat(out.get("mixed")).isCloseTo(3, within(1e-11));
        assertThat(out.get("h")).isCloseTo(Math.sqrt(2) / 4, within(1e-14));
    }

    /** The rest of the boundary has the exact flux. */
    private static CaseBuilder poisson(int degree, String exact, String... fixed) {
        return new CaseBuilder()
                .state("u", "v", degree, false)
                .define("exact", exact)
                .weak("(dot(grad(u), grad(v)) + div(grad(exact))*v)*dx - dot(grad(exact), n)*v*ds")
                .dirichlet("u", "exact", fixed)
                .output("error", "sqrt((u - exact)^2*dx)");
    }

    private static double error(MeshSource mesh, CaseBuilder poisson) {
        return Ranks.solve(2, mesh, poisson).getOrDefault("error", Double.NaN);
    }
}
