package org.costate.linalg.krylov;

import java.util.List;
import org.costate.linalg.Vectors;

/** Products with a tall matrix V that is held as a list of columns. They take several columns in each pass over the other vector. */
public final class Columns {
    private Columns() {}

    /** This rank's share of Vᵀx. */
    public static double[] localDots(List<double[]> columns, double[] x) {
        double[] dots = new double[columns.size()];
        int j = 0;
        for (; j + 2 <= dots.length; j += 2) {
            twoDots(columns.get(j), columns.get(j + 1), x, dots, j);
        }
        if (j < dots.length) {
            dots[j] = Vectors.localDot(columns.get(j), x);
        }
        return dots;
    }

    /** y += a V c. */
    public static void add(double[] y, double a, List<double[]> columns, double[] coefficients) {
        double[] c = Vectors.scaled(a, coefficients);
        int j = 0;
        for (; j + 4 <= columns.size(); j += 4) {
            fourSums(columns.get(j), columns.get(j + 1), columns.get(j + 2), columns.get(j + 3), y, c, j);
        }
        for (; j < columns.size(); j++) {
            Vectors.add(y, c[j], columns.get(j));
        }
    }

    /** Each is summed as {@link Vectors#localDot} does it, so that no product depends on its place in the list. */
    private static void twoDots(double[] p, double[] q, double[] x, double[] dots, int at) {
        double p0 = 0;
        double p1 = 0;
        double p2 = 0;
        double p3 = 0;
        double q0 = 0;
        double q1 = 0;
        double q2 = 0;
        double q3 = 0;
        int i = 0;
        for (; i + 3 < x.length; i += 4) {
            p0 += p[i] * x[i];
            p1 += p[i + 1] * x[i + 1];
            p2 += p[i + 2] * x[i + 2];
            p3 += p[i + 3] * x[i + 3];
            q0 += q[i] * x[i];
            q1 += q[i + 1] * x[i + 1];
            q2 += q[i + 2] * x[i + 2];
            q3 += q[i + 3] * x[i + 3];
        }
        for (; i < x.length; i++) {
            p0 += p[i] * x[i];
            q0 += q[i] * x[i];
        }
        dots[at] = (p0 + p1) + (p2 + p3);
        dots[at + 1] = (q0 + q1) + (q2 + q3);
    }

    private static void fourSums(double[] p, double[] q, double[] r, double[] s, double[] y, double[] shares, int at) {
        double a = shares[at];
        double b = shares[at + 1];
        double c = shares[at + 2];
        double d = shares[at + 3];
        for (int i = 0; i < y.length; i++) {
            y[i] = y[i] + a * p[i] + b * q[i] + c * r[i] + d * s[i];
        }
    }
}
