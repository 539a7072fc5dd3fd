package org.costate.space;

import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * Some rows of an iterate that is keyed by {@linkplain DofMap#id node}, and so by nothing that depends on the partitioning.
 *
 * @param coordinates one entry for each axis of each row
 * @param numbers what belongs to no node, such as scalar controls and the constraints' multipliers; the same on every
 *     rank
 * @param inTime the controls in time, which have rows of their own
 */
public record NodalTable(
        long[] ids,
        double[] coordinates,
        List<NodalColumn> columns,
        Map<String, Double> numbers,
        List<KnotColumn> inTime) {
    /** Without controls in time. */
    public NodalTable(long[] ids, double[] coordinates, List<NodalColumn> columns, Map<String, Double> numbers) {
        this(ids, coordinates, columns, numbers, List.of());
    }

    public NodalTable withNumbers(Map<String, Double> others) {
        return new NodalTable(ids, coordinates, columns, others, inTime);
    }

    public NodalTable with(List<KnotColumn> controls) {
        return new NodalTable(ids, coordinates, columns, numbers, controls);
    }

    /** The same rows, with only some of the columns. */
    public NodalTable only(Predicate<NodalColumn> wanted) {
        return new NodalTable(ids, coordinates, columns.stream().filter(wanted).toList(), numbers, inTime);
    }
}
