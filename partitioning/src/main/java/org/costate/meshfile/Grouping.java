package org.costate.meshfile;

import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.costate.mesh.Groups;

/** How a format puts elements into groups. */
public interface Grouping {
    /**
     * What to do about a fault, in the terms of the programs that write the format.
     *
     * @param group what the format calls a group
     * @param join how to make pieces share their nodes
     * @param addCells how to get the missing cells within a surface
     * @param embed how to make a marked element a side of a cell
     */
    record Advice(String group, String join, String addCells, String embed) {}

    /**
     * The groups that hold elements of one dimension.
     *
     * @param member what an element is in the mesh, or -1 to leave it out; asked only about elements in a group
     */
    Groups collect(int dimension, Elements elements, IntUnaryOperator member);

    /** Whether the facets with this label face the other way than their nodes say. */
    default boolean isReversed(int dimension, int label) {
        return false;
    }

    Advice advice();

    /** The members of a group from what {@code member} returned. */
    static int[] members(IntStream found) {
        int[] sorted = found.filter(member -> member >= 0).sorted().toArray();
        return IntStream.range(0, sorted.length)
                .filter(i -> i == 0 || sorted[i] != sorted[i - 1])
                .map(i -> sorted[i])
                .toArray();
    }
}
