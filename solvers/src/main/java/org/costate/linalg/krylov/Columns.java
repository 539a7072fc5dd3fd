package org.costate.linalg.krylov;

import java.util.List;
import org.costate.linalg.Vectors;

/** Products with a tall matrix V that is held as a list of columns. */
public final class Columns {
    private Columns() {}

    /** This rank's share of Vᵀx. */
    public static double[] localDots(List<double[]> columns, double[] x) {
        double[] dots = new double[columns.size()];
        for (int j = 0; j < dots.length; j++) {
            dots[j] = Vectors.localDot(columns.get(j), x);
        }
        return dots;
    }

    /** y += a V c. */
    public static void add(double[] y, double a, List<double[]> columns, double[] coefficients) {
        for (int j = 0; j < columns.size(); j++) {
            Vectors.add(y, a * coefficients[j], columns.get(j));
        }
    }
}
