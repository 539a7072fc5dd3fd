package org.costate.element;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class SamplesTest {
    @Test
    void aPolynomialFollowsFromItsSamples() {
        Random random = new Random(1);
        for (int dimension = 1; dimension <= 3; dimension++) {
            for (int order = 1; order <= 7; order++) {
                for (int degree = 0; degree <= 4; degree++) {
                    assertInterpolates(Quadrature.simplex(dimension, order).points(), degree, random);
                    assertInterpolates(Quadrature.cube(dimension, order).points(), degree, random);
                }
            }
        }
    }

    @Test
    void aLinearFunctionOnATetrahedronNeedsFourSamples() {
        assertThat(Samples.forPolynomials(Quadrature.simplex(3, 5).points(), 1).points())
                .hasSize(4);
    }

    /** A power of a random affine function has every monomial of its degree. */
    private static void assertInterpolates(double[][] points, int degree, Random random) {
        double[] slopes = random.doubles(3, -1, 1).toArray();
        double[] exact = Arrays.stream(points)
                .mapToDouble(x -> {
                    double affine = 0.5;
                    for (int axis = 0; axis < x.length; axis++) {
                        affine += slopes[axis] * x[axis];
                    }
                    return Math.pow(affine, degree);
                })
                .toArray();
        Samples samples = Samples.forPolynomials(points, degree);
        double[] interpolated = new double[points.length];
        for (int s = 0; s < samples.points().length; s++) {
            for (int q = 0; q < points.length; q++) {
                interpolated[q] += samples.weights()[s][q] * exact[samples.points()[s]];
            }
        }
        assertThat(interpolated).containsExactly(exact, within(1e-11));
    }
}
