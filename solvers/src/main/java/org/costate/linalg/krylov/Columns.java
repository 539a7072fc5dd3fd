package org.costate.linalg.krylov;

import java.util.List;
import org.costate.linalg.Vectors;

/** Products with a tall matrix V that is held as a list of columns. They take four columns in each pass over the other vector. */
public final class Columns {
    private Columns() {}

    /** This rank's share of Vᵀx. */
    public static double[] localDots(List<double[]> columns, double[] x) {
        double[] dots = new double[columns.size()];
        int j = 0;
        for (; j + 4 <= dots.length; j += 4) {
            fourDots(columns.get(j), columns.get(j + 1), columns.get(j + 2), columns.get(j + 3), x, dots, j);
        }
        for (; j < dots.length; j++) {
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

    private static void fourDots(double[] p, double[] q, double[] r, double[] s, double[] x, double[] dots, int at) {
        double a = 0;
        double b = 0;
        double c = 0;
        double d = 0;
        for (int i = 0; i < x.length; i++) {
            a += p[i] * x[i];
            b += q[i] * x[i];
            c += r[i] * x[i];
            d += s[i] * x[i];
        }
        dots[at] = a;
        dots[at + 1] = b;
        dots[at + 2] = c;
        dots[at + 3] = d;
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
