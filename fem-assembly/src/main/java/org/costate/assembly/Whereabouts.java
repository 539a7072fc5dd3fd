package org.costate.assembly;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.costate.form.Field;
import org.costate.part.Part;
import org.costate.space.DofMap;
import org.costate.space.Space;

/** Tells a user where some nodes are, in words that do not depend on the partitioning. */
public final class Whereabouts {
    private Whereabouts() {}

    /** Collective. Such as: the piece of the mesh from [2, 0] to [3, 1] (region "island"). Some rank must have a node. */
    public static String of(Space space, Field field, BitSet nodes) {
        DofMap dofs = space.dofs(field);
        Part part = space.part();
        int dimension = part.dimension();
        double[] bounds = new double[2 * dimension];
        Arrays.fill(bounds, Double.NEGATIVE_INFINITY);
        nodes.stream().forEach(node -> {
            for (int axis = 0; axis < dimension; axis++) {
                bounds[axis] = Math.max(bounds[axis], -dofs.coordinate(node, axis));
                bounds[dimension + axis] = Math.max(bounds[dimension + axis], dofs.coordinate(node, axis));
            }
        });
        space.comm().max(bounds);
        BitSet cells = new BitSet();
        dofs.forEach(
                part.ownedCellCount(), (cell, side, k, node) -> cells.set(cell, cells.get(cell) || nodes.get(node)));
        List<String> regions = part.regions().names().stream()
                .filter(name -> space.comm()
                        .any(Arrays.stream(part.regions().members(List.of(name)))
                                .anyMatch(cells::get)))
                .map(name -> "\"" + name + "\"")
                .toList();
        return "the piece of the mesh from " + point(bounds, 0, dimension, -1) + " to "
                + point(bounds, dimension, dimension, 1)
                + (regions.isEmpty()
                        ? ""
                        : (regions.size() == 1 ? " (region " : " (regions ") + String.join(", ", regions) + ")");
    }

    private static String point(double[] bounds, int first, int dimension, int sign) {
        return IntStream.range(first, first + dimension)
                .mapToObj(i -> String.format(Locale.ROOT, "%.4g", sign * bounds[i] + 0.0)
                        .replaceFirst("\\.0*(e|$)|(\\.\\d*?)0+(e|$)", "$1$2$3"))
                .collect(Collectors.joining(", ", "[", "]"));
    }
}
