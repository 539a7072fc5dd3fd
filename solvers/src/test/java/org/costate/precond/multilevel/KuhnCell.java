package org.costate.precond.multilevel;

import java.util.ArrayList;
import java.util.List;

/** One of the simplices that split a unit cube, with quadratic shape functions. Its first nodes are its vertices. */
final class KuhnCell {
    private static final double[] POINTS = {0.5 - Math.sqrt(0.15), 0.5, 0.5 + Math.sqrt(0.15)};
    private static final double[] WEIGHTS = {5 / 18.0, 8 / 18.0, 5 / 18.0};

    /** A function's value, then its gradient. */
    interface Integrand {
        double at(double[] test, double[] trial);
    }

    /** The two vertices that each node lies between. */
    final List<int[]> ends = new ArrayList<>();

    private final int[] axes;

    /** The simplex x[axes[0]] ≥ x[axes[1]] ≥ ... */
    private KuhnCell(int... axes) {
        this.axes = axes;
        for (int gap = 0; gap <= axes.length; gap++) {
            for (int a = 0; a + gap <= axes.length; a++) {
                ends.add(new int[] {a, a + gap});
            }
        }
    }

    static List<KuhnCell> all(int dimension) {
        return switch (dimension) {
            case 1 -> List.of(new KuhnCell(0));
            case 2 -> List.of(new KuhnCell(0, 1), new KuhnCell(1, 0));
            default ->
                List.of(
                        new KuhnCell(0, 1, 2),
                        new KuhnCell(0, 2, 1),
                        new KuhnCell(1, 0, 2),
                        new KuhnCell(1, 2, 0),
                        new KuhnCell(2, 0, 1),
                        new KuhnCell(2, 1, 0));
        };
    }

    int nodes(int degree) {
        return degree == 1 ? axes.length + 1 : ends.size();
    }

    /** The sum of the strides along which the vertex is displaced from the cube's corner. */
    int displacement(int vertex, int[] strides) {
        int sum = 0;
        for (int k = 0; k < vertex; k++) {
            sum += strides[axes[k]];
        }
        return sum;
    }

    /** By a collapsed Gauss rule, on a cube of side h. */
    double integrate(double h, int testDegree, int test, int trialDegree, int trial, Integrand integrand) {
        double sum = 0;
        for (int index = 0; index < Math.pow(3, axes.length); index++) {
            double[] sorted = new double[axes.length + 2];
            sorted[0] = 1;
            double weight = 1;
            for (int k = 0, rest = index; k < axes.length; k++, rest /= 3) {
                sorted[k + 1] = sorted[k] * POINTS[rest % 3];
                weight *= h * sorted[k] * WEIGHTS[rest % 3];
            }
            sum += weight * integrand.at(shape(h, testDegree, test, sorted), shape(h, trialDegree, trial, sorted));
        }
        return sum;
    }

    private double[] shape(double h, int degree, int node, double[] sorted) {
        double[] a = barycentric(h, ends.get(node)[0], sorted);
        double[] b = barycentric(h, ends.get(node)[1], sorted);
        if (degree == 1) {
            return a;
        }
        double[] shape = new double[a.length];
        for (int k = 0; k < shape.length; k++) {
            double product = k == 0 ? a[0] * b[0] : a[0] * b[k] + a[k] * b[0];
            shape[k] = node <= axes.length ? 2 * product - a[k] : 4 * product;
        }
        return shape;
    }

    private double[] barycentric(double h, int vertex, double[] sorted) {
        double[] function = new double[axes.length + 1];
        function[0] = sorted[vertex] - sorted[vertex + 1];
        if (vertex > 0) {
            function[1 + axes[vertex - 1]] = 1 / h;
        }
        if (vertex < axes.length) {
            function[1 + axes[vertex]] = -1 / h;
        }
        return function;
    }
}
