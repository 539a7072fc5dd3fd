package org.costate.precond.multilevel;

import java.util.Arrays;
import java.util.List;
import org.costate.linalg.sparse.Layout;
import org.costate.linalg.sparse.Overlap;
import org.costate.linalg.sparse.Pattern;
import org.costate.precond.multilevel.Structure.Field;
import org.costate.precond.schwarz.Subdomain;

/** The graph of one level, with the plan that brings its matrix to the subdomains. */
record Level(Overlap overlap, Subdomain subdomain) {
    /**
     * Collective.
     *
     * @param field the field of each owned point
     */
    static Level of(Pattern pattern, Pattern.Rows extra, int[] field, List<Field> fields, int layers) {
        Overlap overlap = new Overlap(pattern, extra, layers);
        Layout layout = overlap.pattern().rows();
        long[] all = layout.labels(
                Arrays.stream(field, 0, layout.ownedPoints()).asLongStream().toArray());
        boolean[] multipliers = new boolean[fields.size()];
        for (int i = 0; i < multipliers.length; i++) {
            multipliers[i] = fields.get(i).multiplier();
        }
        return new Level(
                overlap,
                new Subdomain(
                        overlap.pattern(),
                        Arrays.stream(all).mapToInt(f -> (int) f).toArray(),
                        multipliers));
    }

    Layout layout() {
        return subdomain.layout();
    }
}
