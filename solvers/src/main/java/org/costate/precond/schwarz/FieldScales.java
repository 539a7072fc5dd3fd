package org.costate.precond.schwarz;

import java.util.Arrays;
import org.costate.linalg.sparse.DistributedMatrix;
import org.costate.linalg.sparse.Layout;
import org.costate.linalg.sparse.Pattern;

/**
 * A unit for each field's unknowns, in which the fields act on one another about equally. The units follow any scaling of
 * the matrix's columns by fields, and ignore any scaling of its rows, so a decision taken in them does not depend on either.
 */
public final class FieldScales {
    /** The start is already the answer for two fields, and for any couplings without a loop. */
    private static final int SWEEPS = 20;

    private FieldScales() {}

    /** Collective: from the geometric mean, over a field's rows, of each other field's entries beside the pivot. */
    public static double[] of(Subdomain subdomain, DistributedMatrix matrix, Pivots pivots) {
        int fields = subdomain.multipliers().length;
        if (fields == 1) {
            return new double[] {1};
        }
        Layout layout = subdomain.layout();
        double[] logarithms = new double[2 * fields * fields];
        double[] sums = new double[fields];
        for (int point = 0; point < layout.ownedPoints(); point++) {
            Arrays.fill(sums, 0);
            addAbsoluteRow(subdomain, matrix, point, sums);
            int field = subdomain.field()[point];
            double pivot = Math.abs(pivots.entries()[layout.offset(point)]);
            for (int other = 0; other < fields; other++) {
                if (other != field && sums[other] > 0) {
                    logarithms[2 * (field * fields + other)] += Math.log(sums[other] / pivot);
                    logarithms[2 * (field * fields + other) + 1]++;
                }
            }
        }
        layout.comm().sum(logarithms);
        double[][] couplings = new double[fields][fields];
        for (int pair = 0; pair < fields * fields; pair++) {
            double rows = logarithms[2 * pair + 1];
            couplings[pair / fields][pair % fields] = rows == 0 ? 0 : Math.exp(logarithms[2 * pair] / rows);
        }
        return balancing(couplings);
    }

    /** Adds the absolute values in a point's rows to {@code sums[f]}, where f is the field of their column. */
    public static void addAbsoluteRow(Subdomain subdomain, DistributedMatrix matrix, int point, double[] sums) {
        Layout layout = subdomain.layout();
        Pattern pattern = subdomain.pattern();
        double[] values = matrix.values();
        int at = pattern.blockPosition(point, pattern.start(point));
        for (int k = pattern.start(point); k < pattern.start(point + 1); k++) {
            int column = pattern.column(k);
            double sum = 0;
            for (int end = at + layout.size(point) * layout.size(column); at < end; at++) {
                sum += Math.abs(values[at]);
            }
            sums[subdomain.field()[column]] += sum;
        }
    }

    /**
     * The units c that minimise Σ (t - log t) over the couplings t = m[f][g] c[g] / c[f] that are not zero. Without the
     * logarithms this is Osborne's balancing, which has no minimum if a coupling goes one way only.
     */
    public static double[] balancing(double[][] m) {
        double[] units = new double[m.length];
        for (int field = 0; field < m.length; field++) {
            if (units[field] == 0) {
                units[field] = 1;
                spread(m, units, field);
            }
        }
        for (int step = 0; step < SWEEPS * m.length; step++) {
            units[step % m.length] = best(m, units, step % m.length);
        }
        return units;
    }

    private static void spread(double[][] m, double[] units, int field) {
        for (int other = 0; other < m.length; other++) {
            if (units[other] == 0 && (m[field][other] > 0 || m[other][field] > 0)) {
                units[other] = best(m, units, other);
                spread(m, units, other);
            }
        }
    }

    /** The x that minimises a x + b / x - k log x, from the fields that have a unit already. */
    private static double best(double[][] m, double[] units, int field) {
        double a = 0;
        double b = 0;
        int k = 0;
        for (int other = 0; other < m.length; other++) {
            if (other != field && units[other] > 0) {
                a += m[other][field] / units[other];
                b += m[field][other] * units[other];
                k += (m[other][field] > 0 ? 1 : 0) - (m[field][other] > 0 ? 1 : 0);
            }
        }
        double root = Math.sqrt(k * k + 4 * a * b);
        double x = k >= 0 ? (k + root) / (2 * a) : 2 * b / (root - k);
        return x > 0 && Double.isFinite(x) ? x : 1;
    }
}
