package org.costate.precond.multilevel;

import java.util.Arrays;
import java.util.List;
import org.costate.linalg.sparse.Layout;
import org.costate.linalg.sparse.Overlap;
import org.costate.linalg.sparse.Pattern;
import org.costate.precond.multilevel.Structure.Field;
import org.costate.precond.schwarz.Subdomain;

/**
 * The graph of one level, with the plan that brings its matrix to the subdomains.
 *
 * @param fields the problem's own. If any is elastic, the subdomain has as many again, for their {@link Rotations}
 * @param positions three coordinates for each of the subdomain's points if any field is elastic, and otherwise none
 */
record Level(Overlap overlap, Subdomain subdomain, List<Field> fields, double[] positions) {
    /**
     * Collective.
     *
     * @param field the field of each owned point
     * @param positions those of the owned points
     */
    static Level of(
            Pattern pattern, Pattern.Rows extra, int[] field, List<Field> fields, double[] positions, int layers) {
        Overlap overlap = new Overlap(pattern, extra, layers);
        Layout layout = overlap.pattern().rows();
        long[] all = layout.labels(
                Arrays.stream(field, 0, layout.ownedPoints()).asLongStream().toArray());
        boolean elastic = fields.stream().anyMatch(Field::elastic);
        boolean[] multipliers = new boolean[(elastic ? 2 : 1) * fields.size()];
        for (int i = 0; i < fields.size(); i++) {
            multipliers[i] = fields.get(i).multiplier();
        }
        Subdomain subdomain = new Subdomain(
                overlap.pattern(), Arrays.stream(all).mapToInt(f -> (int) f).toArray(), multipliers);
        return new Level(overlap, subdomain, fields, elastic ? Rotations.withGhosts(layout, positions) : new double[0]);
    }

    Layout layout() {
        return subdomain.layout();
    }

    /** Whether any field is elastic. */
    boolean elastic() {
        return subdomain.multipliers().length > fields.size();
    }

    /** Whether the point holds the translation of an elastic field. */
    boolean translates(int point) {
        int field = subdomain.field()[point];
        return field < fields.size() && fields.get(field).elastic();
    }
}
