package org.costate.part;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.costate.gmsh.Fixtures;
import org.costate.gmsh.MixedCube;
import org.costate.mesh.Box;
import org.costate.mesh.CellNode;
import org.costate.mesh.CellType;
import org.costate.mesh.Facet;
import org.costate.mesh.FacetIndex;
import org.costate.mesh.Jacobians;
import org.costate.mesh.Mesh;
import org.costate.mesh.ShapeFunctions;

/** What {@link Part} promises, for every kind of source, checked by brute force against the mesh in one part. */
class PartContractTest {
    private static final String MIXED = Fixtures.version2(
            "1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1.5 0\n5 2 0 0\n6 2 1 0\n7 3 0 0\n8 3 1 0\n9 4 0 0\n10 5 0 0\n11 5 1 0",
            "1 3 1 1 1 2 3 4\n2 2 1 1 2 5 3\n3 2 1 2 3 5 6\n4 3 1 2 6 8 7 5\n5 2 0 7 9 8\n6 2 0 9 10 11\n7 1 1 3 5 6\n8 15 1 4 3");

    @Provide
    Arbitrary<MeshSource> sources() {
        Arbitrary<Box> boxes = Combinators.combine(
                        Arbitraries.integers().between(1, 3), Arbitraries.longs(), Arbitraries.of(true, false))
                .as((dimension, seed, tensor) -> new Box(
                        Arrays.copyOf(new double[] {1, 0.7, 3}, dimension),
                        new SplittableRandom(seed)
                                .ints(dimension, 1, dimension == 3 ? 4 : 9)
                                .toArray(),
                        tensor));
        Arbitrary<Mesh> files = Arbitraries.of(
                        "v41", "triangle6", "quadrilateral8", "tetrahedron10", "hexahedron27", "prism18", "")
                .map(name -> name.isEmpty() ? Fixtures.read(MIXED) : Fixtures.ring(name));
        return Arbitraries.oneOf(
                boxes.map(MeshSource::of),
                boxes.map(PartContractTest::stored),
                files.map(MeshSource::of),
                Arbitraries.of(2, 3).map(n -> MeshSource.of(MixedCube.mesh(n))));
    }

    @Property(tries = 80, seed = "1", edgeCases = EdgeCasesMode.NONE)
    void partsAgreeWithTheWholeMesh(
            @ForAll("sources") MeshSource source,
            @ForAll @IntRange(min = 2, max = 9) int ranks,
            @ForAll @IntRange(max = 2) int wanted,
            @ForAll @IntRange(min = 1, max = 2) int degree) {
        int level = source.dimension() == 3 && source.cellCount() > 12 ? wanted % 2 : wanted;
        Part whole = source.split(1).get(0).expand(level, degree);
        List<Part> parts = source.split(ranks).stream()
                .map(piece -> piece.expand(level, degree))
                .toList();
        Map<Long, Integer> cellOwners = new HashMap<>();
        for (Part part : parts) {
            owned(part)
                    .forEach(cell -> assertThat(cellOwners.put(part.cellIds()[cell], part.rank()))
                            .isNull());
        }
        assertThat(cellOwners).hasSize((int) source.cellCount() << (source.dimension() * level));
        assertThat(Collections.max(cellOwners.keySet())).isEqualTo(cellOwners.size() - 1L);
        for (Part part : parts) {
            checkCells(part, whole);
            checkOwners(part, parts);
            checkGroups(part, whole);
        }
    }

    @Property(tries = 40, seed = "2", edgeCases = EdgeCasesMode.NONE)
    void refinementKeepsTheMeshConformingAndItsShape(@ForAll("sources") MeshSource source, @ForAll boolean twice) {
        int level = twice && source.cellCount() < 50 ? 2 : 1;
        Piece piece = source.split(1).get(0);
        Part coarse = piece.expand(0, 2);
        Part fine = piece.expand(level, 2);
        Mesh mesh = asMesh(fine);
        assertThat(fine.exterior()).isEqualTo(mesh.exterior());
        assertThat(fine.exterior()).hasSize(coarse.exterior().length << ((source.dimension() - 1) * level));
        assertThat(mesh.volume()).isCloseTo(asMesh(coarse).volume(), within(1e-12));
        assertThat(owned(fine)
                        .mapToDouble(new Jacobians(fine.cells())::volume)
                        .min()
                        .orElseThrow())
                .isPositive();
        assertThat(new HashSet<>(places(fine).values())).hasSize(fine.nodeCount());
    }

    @Property(tries = 40, seed = "3", edgeCases = EdgeCasesMode.NONE)
    void levelsAreNested(
            @ForAll("sources") MeshSource source,
            @ForAll @IntRange(min = 1, max = 4) int ranks,
            @ForAll boolean twice) {
        int levels = twice ? 2 : 1;
        Piece piece = source.split(ranks).get(0);
        int finest = source.cellCount() < 20 ? 2 : levels;
        Part coarse = piece.expand(finest - levels, 2);
        Part fine = piece.expand(finest, 2);
        Map<Long, List<Double>> finePlaces = places(fine);
        Map<Long, List<Double>> coarsePlaces = places(coarse);
        owned(coarse)
                .forEach(cell -> nodeIds(coarse, cell)
                        .forEach(id -> assertThat(finePlaces.get(id)).isEqualTo(coarsePlaces.get(id))));
        assertThat(owned(fine)
                        .mapToDouble(cell -> distanceFromAncestor(fine, cell, coarse))
                        .max()
                        .orElse(0))
                .isLessThan(1e-13);
    }

    @Property(tries = 12, seed = "4")
    void curvesAndPointsListEveryCellThatHasThem(
            @ForAll @IntRange(min = 1, max = 5) int ranks,
            @ForAll @IntRange(max = 2) int level,
            @ForAll @IntRange(min = 1, max = 2) int degree) {
        for (Piece piece : MeshSource.of(MixedCube.mesh(2)).split(ranks)) {
            Part part = piece.expand(level, degree);
            assertThat(part.curves().members(List.of("edge"))).isEqualTo(where(part, 2, x -> x[1] == 0 && x[2] == 0));
            assertThat(part.curves().members(List.of("spine")))
                    .isEqualTo(where(part, 2, x -> x[0] == 0.5 && x[2] == 0.5));
            assertThat(part.points().members(List.of("corner")))
                    .isEqualTo(where(part, 1, x -> x[0] + x[1] + x[2] == 3));
        }
    }

    /** The {@link CellNode}s between this many vertices, all of which pass a test of their coordinates. */
    private static int[] where(Part part, int vertices, Predicate<double[]> test) {
        return IntStream.range(0, part.cellCount())
                .flatMap(cell -> {
                    CellType type = part.type(cell);
                    return IntStream.range(0, type.nodeCount(2))
                            .filter(k -> type.span(k).length == vertices
                                    && IntStream.of(type.span(k))
                                            .map(vertex -> 3 * part.node(cell, vertex))
                                            .mapToObj(at -> Arrays.copyOfRange(
                                                    part.cells().coordinates(), at, at + 3))
                                            .allMatch(test))
                            .map(k -> CellNode.of(cell, k));
                })
                .toArray();
    }

    /** How far a cell's nodes are from where its ancestor's map puts them. */
    private static double distanceFromAncestor(Part fine, int cell, Part coarse) {
        int levels = fine.level() - coarse.level();
        ShapeFunctions shapes = new ShapeFunctions(fine.type(cell), 2);
        double worst = 0;
        for (int k = 0; k < shapes.count(); k++) {
            double[] point = new double[fine.dimension()];
            for (int axis = 0; axis < point.length; axis++) {
                point[axis] = fine.type(cell).coordinate(k, axis);
            }
            fine.toAncestor(cell, levels, point);
            for (int axis = 0; axis < point.length; axis++) {
                double off = fine.coordinate(fine.node(cell, k), axis);
                for (int j = 0; j < shapes.count(); j++) {
                    off -= shapes.value(j, point)
                            * coarse.coordinate(coarse.node(fine.ancestor(cell, levels), j), axis);
                }
                worst = Math.max(worst, Math.abs(off));
            }
        }
        return worst;
    }

    /** The part holds just the cells that share a node with its own, with the same nodes at the very same places. */
    private static void checkCells(Part part, Part whole) {
        Set<Long> reached = ownedNodeIds(part);
        Map<Long, List<Long>> expected = new HashMap<>();
        owned(whole)
                .filter(cell -> !Collections.disjoint(reached, nodeIds(whole, cell)))
                .forEach(cell -> expected.put(whole.cellIds()[cell], nodeIds(whole, cell)));
        Map<Long, List<Long>> found = IntStream.range(0, part.cellCount())
                .boxed()
                .collect(Collectors.toMap(cell -> part.cellIds()[cell], cell -> nodeIds(part, cell)));
        assertThat(found).isEqualTo(expected);
        assertThat(places(whole).entrySet().containsAll(places(part).entrySet()))
                .isTrue();
        assertThat(Arrays.stream(part.nodeIds(), 0, reached.size()).allMatch(reached::contains))
                .isTrue();
    }

    private static void checkOwners(Part part, List<Part> parts) {
        for (Part other : parts) {
            Map<Long, Integer> theirs = IntStream.range(0, other.nodeCount())
                    .boxed()
                    .collect(Collectors.toMap(node -> other.nodeIds()[node], node -> other.nodeOwners()[node]));
            Set<Long> inTheirCells = ownedNodeIds(other);
            assertThat(IntStream.range(0, part.nodeCount()).filter(node -> {
                        int owner = part.nodeOwners()[node];
                        long id = part.nodeIds()[node];
                        return theirs.getOrDefault(id, owner) != owner
                                || (owner == other.rank() && !inTheirCells.contains(id));
                    }))
                    .isEmpty();
        }
    }

    private static void checkGroups(Part part, Part whole) {
        List<Function<Part, int[]>> facetLists = new ArrayList<>(List.of(Part::exterior));
        for (String name : whole.boundaries().names()) {
            facetLists.add(any -> any.boundaries().members(List.of(name)));
        }
        for (String name : whole.regions().names()) {
            facetLists.add(any -> IntStream.of(any.regions().members(List.of(name)))
                    .map(cell -> Facet.of(cell, 0))
                    .toArray());
        }
        Set<Long> present = Arrays.stream(part.cellIds()).boxed().collect(Collectors.toSet());
        for (Function<Part, int[]> facets : facetLists) {
            assertThat(global(part, facets, present)).isEqualTo(global(whole, facets, present));
        }
    }

    private static long[] global(Part part, Function<Part, int[]> facets, Set<Long> cells) {
        return IntStream.of(facets.apply(part))
                .filter(facet -> cells.contains(part.cellIds()[Facet.cell(facet)]))
                .mapToLong(facet -> 10 * part.cellIds()[Facet.cell(facet)] + Facet.side(facet))
                .sorted()
                .toArray();
    }

    private static MeshSource stored(Box box) {
        return MeshSource.of(asMesh(MeshSource.of(box).split(1).get(0).expand(0, 1)));
    }

    private static Mesh asMesh(Part part) {
        return new Mesh(part.cells(), new FacetIndex(part.cells()).adjacency(), part.regions(), part.boundaries());
    }

    private static IntStream owned(Part part) {
        return IntStream.range(0, part.ownedCellCount());
    }

    private static Set<Long> ownedNodeIds(Part part) {
        return owned(part).boxed().flatMap(cell -> nodeIds(part, cell).stream()).collect(Collectors.toSet());
    }

    private static List<Long> nodeIds(Part part, int cell) {
        return IntStream.range(0, part.type(cell).nodeCount(part.cells().degree()))
                .mapToObj(k -> part.nodeIds()[part.node(cell, k)])
                .toList();
    }

    private static Map<Long, List<Double>> places(Part part) {
        return IntStream.range(0, part.nodeCount())
                .boxed()
                .collect(Collectors.toMap(
                        node -> part.nodeIds()[node],
                        node -> IntStream.range(0, part.dimension())
                                .mapToObj(axis -> part.coordinate(node, axis))
                                .toList()));
    }
}
