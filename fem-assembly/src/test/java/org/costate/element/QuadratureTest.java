package org.costate.element;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import org.junit.jupiter.api.Test;

class QuadratureTest {
    @Test
    void simplexRulesIntegrateEveryMonomialOfTheirDegree() {
        for (int dimension = 0; dimension <= 3; dimension++) {
            for (int degree = 0; degree <= 9; degree++) {
                Quadrature rule = Quadrature.simplex(dimension, degree);
                assertThat(Arrays.stream(rule.weights())).allMatch(weight -> weight > 0);
                for (int code = 0; code < Math.pow(degree + 1, dimension); code++) {
                    int[] powers = powers(code, dimension, degree);
                    int total = Arrays.stream(powers).sum();
                    if (total <= degree) {
                        double exact = Arrays.stream(powers)
                                        .mapToDouble(QuadratureTest::factorial)
                                        .reduce(1, (a, b) -> a * b)
                                / factorial(total + dimension);
                        assertThat(integrate(rule, powers)).isCloseTo(exact, withinPercentage(1e-11));
                    }
                }
            }
        }
    }

    @Test
    void cubeRulesIntegrateTheirDegreeAlongEachAxis() {
        for (int dimension = 1; dimension <= 3; dimension++) {
            for (int degree = 0; degree <= (dimension == 1 ? 40 : 6); degree++) {
                Quadrature rule = Quadrature.cube(dimension, degree);
                for (int code = 0; code < Math.pow(degree + 1, dimension); code++) {
                    int[] powers = powers(code, dimension, degree);
                    double exact = Arrays.stream(powers)
                            .mapToDouble(p -> 1.0 / (p + 1))
                            .reduce(1, (a, b) -> a * b);
                    assertThat(integrate(rule, powers)).isCloseTo(exact, withinPercentage(1e-11));
                }
            }
        }
    }

    @Test
    void theDefaultDegreeTakesFewPoints() {
        assertThat(Quadrature.simplex(2, 5).size()).isEqualTo(7);
        assertThat(Quadrature.simplex(3, 5).size()).isEqualTo(14);
    }

    private static int[] powers(int code, int dimension, int degree) {
        int[] powers = new int[dimension];
        Arrays.setAll(powers, axis -> code / (int) Math.pow(degree + 1, axis) % (degree + 1));
        return powers;
    }

    private static double integrate(Quadrature rule, int[] powers) {
        double sum = 0;
        for (int q = 0; q < rule.size(); q++) {
            double term = rule.weights()[q];
            for (int axis = 0; axis < powers.length; axis++) {
                term *= Math.pow(rule.points()[q][axis], powers[axis]);
            }
            sum += term;
        }
        return sum;
    }

    private static double factorial(int n) {
        return n == 0 ? 1 : n * factorial(n - 1);
    }
}
