package org.costate.space;

import java.nio.LongBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.costate.comm.Communicator;
import org.costate.element.EdgeLengths;
import org.costate.input.InputException;
import org.costate.linalg.Vectors;
import org.costate.mesh.CellType;
import org.costate.mesh.Facet;
import org.costate.model.Model;
import org.costate.part.Part;

/** The facets of two boundaries that match after a translation. Every rank knows all the pairs. */
record PeriodicSides(Model.Periodic source, List<Pair> pairs) {
    /** Points match within this share of the shortest edge, which leaves room for coordinates rounded in a file. */
    private static final double TOLERANCE = 1e-3;

    /** A node of the mesh, under its {@linkplain LocalMesh#name name}. */
    record Node(long name, int owner, double[] position) {}

    /** A side of a cell, with its nodes in the side's own order. */
    record Side(long cell, int owner, int side, int vertices, List<Node> nodes) {
        double[] centre() {
            double[] centre = new double[nodes.get(0).position.length];
            nodes.subList(0, vertices).forEach(node -> Vectors.add(centre, 1.0 / vertices, node.position));
            return centre;
        }
    }

    /** {@code matching} gives, for each node of {@code from}, its place among those of {@code to}. */
    record Pair(Side from, Side to, int[] matching) {}

    /** Collective. Refuses boundaries that do not match. */
    static PeriodicSides of(Model.Periodic source, Part part, long[] names, Communicator comm) {
        List<Side> from = gather(part, names, source.from(), comm);
        List<Side> to = gather(part, names, source.to(), comm);
        if (from.size() != to.size() || from.isEmpty()) {
            throw mismatch(source, "one has " + from.size() + " facets and the other " + to.size());
        }
        double[] shift = new double[part.dimension()];
        for (int i = 0; i < from.size(); i++) {
            Vectors.add(
                    shift,
                    1.0 / from.size(),
                    Vectors.plus(to.get(i).centre(), -1, from.get(i).centre()));
        }
        double tolerance = TOLERANCE * comm.min(shortestEdge(part, source.from()));
        if (length(shift) <= tolerance) {
            throw mismatch(source, "they lie in the same place, or are turned against each other");
        }
        Map<List<Long>, List<Side>> grid = new HashMap<>();
        to.forEach(side -> squares(side.centre(), tolerance)
                .forEach(square ->
                        grid.computeIfAbsent(square, key -> new ArrayList<>()).add(side)));
        List<Pair> pairs = new ArrayList<>();
        for (Side side : from) {
            List<Long> square =
                    squares(Vectors.plus(side.centre(), 1, shift), tolerance).get(0);
            pairs.add(grid.getOrDefault(square, List.of()).stream()
                    .map(other -> new Pair(side, other, matching(side, other, shift, tolerance)))
                    .filter(pair -> Arrays.stream(pair.matching).allMatch(k -> k >= 0))
                    .findFirst()
                    .orElseThrow(() -> mismatch(
                            source,
                            "the facet at " + Arrays.toString(side.centre()) + " has no partner after a translation by "
                                    + Arrays.toString(shift))));
        }
        return new PeriodicSides(source, pairs);
    }

    /** Whether the sides are no boundary at all, since every state continues across them. */
    boolean isSeamless(Model model) {
        return model.states().stream().allMatch(state -> source.fields().contains(state.field()));
    }

    private static InputException mismatch(Model.Periodic source, String how) {
        return new InputException(
                source.place(),
                "the boundaries " + String.join(", ", source.from()) + " and " + String.join(", ", source.to())
                        + " do not match: " + how + ". Each must be a shifted copy of the other, as Gmsh's Periodic"
                        + " Curve and Periodic Surface make them");
    }

    /** In an order that does not depend on the partitioning. */
    private static List<Side> gather(Part part, long[] names, List<String> groups, Communicator comm) {
        LongStream.Builder out = LongStream.builder();
        for (int facet : part.boundaries().members(groups)) {
            int cell = Facet.cell(facet);
            int side = Facet.side(facet);
            if (cell < part.ownedCellCount()) {
                CellType type = part.type(cell).facetType(side);
                int count = type.nodeCount(part.cells().degree());
                out.add(part.cellIds()[cell]).add(side).add(type.vertexCount()).add(count);
                for (int k = 0; k < count; k++) {
                    int node = part.node(cell, part.type(cell).facetNode(side, k));
                    out.add(names[node]).add(part.nodeOwners()[node]);
                    IntStream.range(0, part.dimension())
                            .forEach(axis -> out.add(Double.doubleToRawLongBits(part.coordinate(node, axis))));
                }
            }
        }
        List<Side> sides = new ArrayList<>();
        long[][] messages = comm.allGather(out.build().toArray());
        for (int rank = 0; rank < messages.length; rank++) {
            LongBuffer in = LongBuffer.wrap(messages[rank]);
            while (in.hasRemaining()) {
                Side side = new Side(in.get(), rank, (int) in.get(), (int) in.get(), new ArrayList<>());
                for (long k = in.get(); k > 0; k--) {
                    Node node = new Node(in.get(), (int) in.get(), new double[part.dimension()]);
                    Arrays.setAll(node.position, axis -> Double.longBitsToDouble(in.get()));
                    side.nodes.add(node);
                }
                sides.add(side);
            }
        }
        sides.sort(Comparator.comparingLong(Side::cell).thenComparingInt(Side::side));
        return sides;
    }

    private static double shortestEdge(Part part, List<String> groups) {
        return Arrays.stream(part.boundaries().members(groups))
                .mapToDouble(facet ->
                        EdgeLengths.of(part.cells(), Facet.cell(facet)).min().orElseThrow())
                .min()
                .orElse(Double.POSITIVE_INFINITY);
    }

    /** The square of a grid that holds a point, and then the others that lie within the tolerance of it. */
    private static List<List<Long>> squares(double[] point, double tolerance) {
        List<List<Long>> squares = List.of(List.of());
        for (double x : point) {
            List<Long> along = DoubleStream.of(x, x - tolerance, x + tolerance)
                    .mapToObj(y -> Math.round(y * TOLERANCE / tolerance))
                    .distinct()
                    .toList();
            squares = squares.stream()
                    .flatMap(start -> along.stream()
                            .map(next -> Stream.concat(start.stream(), Stream.of(next))
                                    .toList()))
                    .toList();
        }
        return squares;
    }

    private static int[] matching(Side from, Side to, double[] shift, double tolerance) {
        return from.nodes.stream()
                .map(node -> Vectors.plus(node.position, 1, shift))
                .mapToInt(image -> IntStream.range(0, to.nodes.size())
                        .filter(k -> length(Vectors.plus(image, -1, to.nodes.get(k).position)) <= tolerance)
                        .findFirst()
                        .orElse(-1))
                .toArray();
    }

    private static double length(double[] x) {
        return Math.sqrt(Vectors.localDot(x, x));
    }
}
