package org.costate.element;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.linalg.Vectors;

/**
 * Some of a rule's points, from whose values a function's values at all its points follow.
 *
 * @param weights for each of these points, its share in the value at every point of the rule
 */
public record Samples(int[] points, double[][] weights) {
    /** A monomial that the points so far interpolate to within this adds nothing. Rounding leaves about 1e-15. */
    private static final double INTERPOLATED = 1e-9;

    /** For any function. */
    static Samples all(int count) {
        double[][] identity = new double[count][count];
        for (int q = 0; q < count; q++) {
            identity[q][q] = 1;
        }
        return new Samples(IntStream.range(0, count).toArray(), identity);
    }

    /** For polynomials of a total degree. Each monomial in turn adds the point at which it is interpolated worst. */
    static Samples forPolynomials(double[][] points, int degree) {
        List<Integer> chosen = new ArrayList<>();
        List<double[]> cardinal = new ArrayList<>();
        int dimension = points[0].length;
        int base = degree + 1;
        for (int code = 0; code < Math.pow(base, dimension); code++) {
            int[] powers = {code % base, code / base % base, code / base / base};
            double[] error =
                    powers[0] + powers[1] + powers[2] <= degree ? monomial(points, powers) : new double[points.length];
            for (int s = 0; s < chosen.size(); s++) {
                Vectors.add(error, -error[chosen.get(s)], cardinal.get(s));
            }
            int worst = IntStream.range(0, error.length)
                    .reduce(0, (a, b) -> Math.abs(error[b]) > Math.abs(error[a]) ? b : a);
            if (Math.abs(error[worst]) > INTERPOLATED) {
                Vectors.scale(error, 1 / error[worst]);
                cardinal.forEach(older -> Vectors.add(older, -older[worst], error));
                cardinal.add(error);
                chosen.add(worst);
            }
        }
        return chosen.size() == points.length
                ? all(points.length)
                : new Samples(chosen.stream().mapToInt(Integer::intValue).toArray(), cardinal.toArray(double[][]::new));
    }

    private static double[] monomial(double[][] points, int[] powers) {
        double[] values = Vectors.constant(points.length, 1);
        for (int q = 0; q < points.length; q++) {
            for (int axis = 0; axis < points[q].length; axis++) {
                values[q] *= Math.pow(points[q][axis], powers[axis]);
            }
        }
        return values;
    }
}
