package org.costate.precond.schwarz;

import org.costate.linalg.sparse.DistributedMatrix;
import org.costate.linalg.sparse.Layout;
import org.costate.linalg.sparse.Pattern;

/**
 * The pivots that elimination can be expected to meet: the diagonal of F for primal points, and that of C - B diag(F)⁻¹ G for
 * multipliers, where the matrix is [F G; B C]. They carry the signs and scales of the equations and of the unknowns.
 *
 * @param entries a local vector without zeros
 * @param typical for each field, the geometric mean size of its pivots on all ranks, with the sign that most have
 * @param coupling the diagonal of B diag(F)⁻¹ G, as a local vector
 */
public record Pivots(double[] entries, double[] typical, double[] coupling) {
    /** Collective. */
    public static Pivots of(Subdomain subdomain, DistributedMatrix matrix) {
        Layout layout = subdomain.layout();
        double[] entries = new double[layout.localEntries()];
        for (int point = 0; point < layout.points(); point++) {
            int position = matrix.pattern().diagonal(point);
            for (int a = 0; a < layout.size(point); a++) {
                entries[layout.offset(point) + a] = matrix.values()[position + a * (layout.size(point) + 1)];
            }
        }
        double[] coupling = layout.local(coupling(subdomain, matrix, entries, layout.ownedPoints(), layout.points()));
        for (int i = 0; i < entries.length; i++) {
            entries[i] -= coupling[i];
        }
        double[] typical = typical(subdomain, entries);
        for (int point = 0; point < layout.points(); point++) {
            for (int i = layout.offset(point); i < layout.offset(point + 1); i++) {
                entries[i] = entries[i] == 0 ? typical[subdomain.field()[point]] : entries[i];
            }
        }
        return new Pivots(entries, typical, coupling);
    }

    /**
     * A cut after the first points takes primal neighbours from a multiplier, whose pivot may then vanish. Its diagonal gets what eliminating
     * them would have put there: -Σ B(i, j) G(j, i) / F(j, j) over the neighbours j outside.
     *
     * @param margin the share of the whole sum that is added too
     */
    void restoreCutCoupling(Subdomain subdomain, DistributedMatrix matrix, int points, double margin) {
        Layout layout = subdomain.layout();
        double[] inside = coupling(subdomain, matrix, entries, points, points);
        for (int point = 0; point < points; point++) {
            if (subdomain.isMultiplier(point)) {
                int position = subdomain.pattern().diagonal(point);
                for (int i = layout.offset(point); i < layout.offset(point + 1); i++) {
                    matrix.values()[position] -= (1 + margin) * coupling[i] - inside[i];
                    position += layout.size(point) + 1;
                }
            }
        }
    }

    /** The diagonal of B diag(F)⁻¹ G for the first points, summed over the primal neighbours that come before {@code cut}. */
    private static double[] coupling(
            Subdomain subdomain, DistributedMatrix matrix, double[] diagonal, int points, int cut) {
        double[] sum = new double[subdomain.layout().offset(points)];
        for (int point = 0; point < points; point++) {
            if (subdomain.isMultiplier(point)) {
                addCoupling(subdomain, point, matrix.values(), diagonal, cut, sum);
            }
        }
        return sum;
    }

    private static void addCoupling(
            Subdomain subdomain, int point, double[] values, double[] diagonal, int cut, double[] sum) {
        Layout layout = subdomain.layout();
        Pattern pattern = subdomain.pattern();
        int height = layout.size(point);
        for (int a = 0; a < height; a++) {
            double total = 0;
            int there = pattern.blockPosition(point, pattern.start(point));
            for (int k = pattern.start(point), end = pattern.start(point + 1); k != end; k++) {
                int primal = pattern.column(k);
                int width = layout.size(primal);
                if (primal < cut && !subdomain.isMultiplier(primal)) {
                    int back = pattern.mirror(k) + a;
                    int b = 0;
                    do {
                        double pivot = diagonal[layout.offset(primal) + b];
                        total += pivot == 0 ? 0 : values[there + a * width + b] / pivot * values[back + b * height];
                    } while (++b < width);
                }
                there += height * width;
            }
            sum[layout.offset(point) + a] = total;
        }
    }

    private static double[] typical(Subdomain subdomain, double[] entries) {
        Layout layout = subdomain.layout();
        double[] typical = new double[subdomain.multipliers().length];
        double[] sums = new double[3 * typical.length];
        for (int point = 0; point < layout.ownedPoints(); point++) {
            int at = 3 * subdomain.field()[point];
            for (int i = layout.offset(point); i < layout.offset(point + 1); i++) {
                if (entries[i] != 0) {
                    sums[at] += Math.log(Math.abs(entries[i]));
                    sums[at + 1] += Math.signum(entries[i]);
                    sums[at + 2]++;
                }
            }
        }
        layout.comm().sum(sums);
        for (int field = 0; field < typical.length; field++) {
            int at = 3 * field;
            typical[field] = sums[at + 2] == 0 ? 1 : Math.copySign(Math.exp(sums[at] / sums[at + 2]), sums[at + 1]);
        }
        return typical;
    }
}
