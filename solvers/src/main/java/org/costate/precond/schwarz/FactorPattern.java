package org.costate.precond.schwarz;

import java.util.Arrays;
import org.costate.linalg.sparse.Layout;
import org.costate.linalg.sparse.Substitution;

/**
 * The symbolic part of ILU(k) on points (Saad 2003, section 10.3.3). The factors number the points by their step.
 *
 * @param order the subdomain's point at each step
 * @param offsets where each step's entries start in a permuted vector, and last that vector's length
 * @param permuted where each of the subdomain's points starts in a permuted vector, or -1 for one that is left out
 * @param places the place in a local vector of each permuted entry
 * @param width the entries of a wide point, or 1 if there is none
 */
record FactorPattern(
        int[] order,
        int[] offsets,
        int[] permuted,
        int[] places,
        int width,
        Substitution forwards,
        Substitution backwards) {
    static FactorPattern of(Subdomain subdomain, int count, int fill) {
        Layout layout = subdomain.layout();
        int[] order = Ordering.of(subdomain, count);
        int[] step = new int[layout.points()];
        Arrays.fill(step, -1);
        int[] permuted = step.clone();
        int[] offsets = new int[count + 1];
        int[] places = new int[layout.offset(count)];
        for (int i = 0; i < count; i++) {
            step[order[i]] = i;
            permuted[order[i]] = offsets[i];
            offsets[i + 1] = offsets[i] + layout.size(order[i]);
            for (int entry = offsets[i]; entry < offsets[i + 1]; entry++) {
                places[entry] = layout.offset(order[i]) + entry - offsets[i];
            }
        }
        FilledRows rows = new FilledRows(subdomain.pattern(), step, count, fill);
        for (int point : order) {
            rows.append(point);
        }
        int width = layout.narrow() ? 1 : layout.width();
        return new FactorPattern(
                order,
                offsets,
                permuted,
                places,
                width,
                rows.triangle(offsets, width, true),
                rows.triangle(offsets, width, false));
    }
}
