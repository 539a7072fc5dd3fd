package org.costate.precond.schwarz;

import org.costate.linalg.sparse.Layout;
import org.costate.linalg.sparse.Pattern;

/**
 * The graph of a rank's owned points and of at least one layer around them.
 *
 * @param pattern symmetric, with a diagonal
 * @param field the field of each point
 * @param multipliers for each field, whether its diagonal block may vanish in the problem itself
 */
public record Subdomain(Pattern pattern, int[] field, boolean[] multipliers) {
    public Layout layout() {
        return pattern.rows();
    }

    public boolean isMultiplier(int point) {
        return multipliers[field[point]];
    }
}
