package org.costate.shape;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.costate.constraint.DirichletNodes;
import org.costate.constraint.Unknowns;
import org.costate.form.Field;
import org.costate.form.Source;
import org.costate.input.InputException;
import org.costate.input.Place;
import org.costate.linalg.Vectors;
import org.costate.mesh.Facet;
import org.costate.mesh.Group;
import org.costate.model.CaseDefinition;
import org.costate.part.Part;
import org.costate.space.DofMap;
import org.costate.space.FacetPairs;
import org.costate.space.NodeExchange;
import org.costate.space.Projection;
import org.costate.space.Space;

/**
 * Where each node of a mesh with free boundaries may go. A node stays if it is on a boundary that is neither moving nor
 * sliding, on an interface between regions that the case tells apart, or at a point that the case names.
 */
final class NodeFreedom {
    /** Facets of one plane differ by less than this sine, to the digits of a mesh file. */
    private static final double COPLANAR = 1e-4;

    /** Those that differ by less than this, about 20°, are of a curved wall and not of two planes. */
    private static final double CORNER = 0.35;

    private final Space space;
    private final Part part;
    private final Field field;
    private final FacetNodes facets;
    private final FacetPairs pairs;
    private final List<BitSet> usedBoundaries;
    private final int[] moving;
    private final BitSet fixed;
    private final Map<Integer, double[]> projectors = new TreeMap<>();
    private final boolean junctions;

    /** Collective, for the field that displaces the nodes. */
    NodeFreedom(Unknowns unknowns, Field field, CaseDefinition.Shape table) {
        this.field = field;
        space = unknowns.space();
        part = space.part();
        facets = new FacetNodes(part, space.geometryDegree());
        pairs = new FacetPairs(part);
        usedBoundaries = UsedGroups.boundaries(space);
        BitSet free = members(table.moving());
        BitSet sliding = members(table.sliding());
        Refusals.ifAny(
                space.comm(), free.intersects(sliding), table.place(), "a boundary cannot be both moving and sliding");
        moving = owned(free).toArray();
        NodeExchange exchange = space.exchange(field);
        BitSet onMoving = exchange.union(nodesOf(Arrays.stream(moving)));
        BitSet staying = stayingFacets();
        for (BitSet named : List.of(free, sliding)) {
            named.stream().forEach(facet -> {
                staying.clear(facet);
                staying.clear(pairs.opposite(facet) < 0 ? facet : pairs.opposite(facet));
            });
        }
        BitSet marked = nodesOf(owned(staying));
        unknowns.dirichlet().tables().stream()
                .filter(condition -> !condition.source().at().isEmpty()
                        || !condition.source().on().stream().allMatch(part.boundaries()::has))
                .forEach(condition -> markHeld(condition, marked));
        BitSet held = exchange.union(marked);
        pinPoints(marked, node -> onMoving.get(node) && !held.get(node));
        boolean curved = false;
        for (Map.Entry<Integer, long[]> node :
                exchange.gather(contacts(sliding)).entrySet()) {
            curved |= !slide(node.getKey(), node.getValue(), onMoving.get(node.getKey()), marked);
        }
        Refusals.ifAny(
                space.comm(),
                curved,
                table.place(),
                "a sliding boundary must be flat, and one of these is curved. Let it stay, or make it moving");
        fixed = exchange.union(marked);
        junctions = space.comm()
                .any(exchange.gather(contacts(free)).entrySet().stream()
                        .anyMatch(node -> !fixed.get(node.getKey()) && signatures(node.getValue()) > 1));
        onMoving.andNot(fixed);
        if (!space.comm().any(!onMoving.isEmpty())) {
            throw new InputException(
                    table.place(),
                    "no node of the moving boundaries is free: each is also on one that stays. Refine the mesh");
        }
    }

    /** The nodes that are not fixed. */
    BitSet free() {
        BitSet free = space.nodes(field);
        free.andNot(fixed);
        return free;
    }

    /** By node, for those that slide: the projector onto their directions. */
    Map<Integer, double[]> projectors() {
        return projectors;
    }

    /** The moving facets of the owned cells. */
    int[] movingFacets() {
        return moving;
    }

    boolean isExterior(int facet) {
        return pairs.opposite(facet) < 0;
    }

    /** Whether moving boundaries with different conditions meet at a free node. It is the same on every rank. */
    boolean hasJunctions() {
        return junctions;
    }

    /** This rank's share of the moving facets' normals at the nodes, as a nodal array. */
    double[] normals(double[] coordinates) {
        int dimension = part.dimension();
        double[] sums = space.zeros(field);
        for (int facet : moving) {
            int[] nodes = facets.nodes(facet);
            // A facet of an interface is listed with either of its cells.
            double sign = isExterior(facet) || region(facet) <= region(pairs.opposite(facet)) ? 1 : -1;
            for (int k = 0; k < nodes.length; k++) {
                double[] normal = facets.normal(facet, k, coordinates);
                for (int axis = 0; axis < dimension; axis++) {
                    sums[nodes[k] * dimension + axis] += sign * normal[axis];
                }
            }
        }
        return sums;
    }

    /** A number for the regions of a facet's cell. */
    private long region(int facet) {
        long key = 0;
        for (Group region : part.regions().all()) {
            key = 3 * key + (Arrays.binarySearch(region.members(), Facet.cell(facet)) >= 0 ? 1 : 0);
        }
        return key;
    }

    private BitSet stayingFacets() {
        BitSet staying = set(part.exterior());
        part.boundaries().all().forEach(group -> staying.or(set(group.members())));
        for (BitSet cells : UsedGroups.regions(space)) {
            for (int cell = 0; cell < part.ownedCellCount(); cell++) {
                for (int side = 0; side < part.type(cell).facetCount(); side++) {
                    int opposite = pairs.opposite(Facet.of(cell, side));
                    if (opposite >= 0 && cells.get(cell) != cells.get(Facet.cell(opposite))) {
                        staying.set(Facet.of(cell, side));
                    }
                }
            }
        }
        return staying;
    }

    private void markHeld(DirichletNodes.Table condition, BitSet marked) {
        List<String> boundaries =
                condition.source().on().stream().filter(part.boundaries()::has).toList();
        BitSet onBoundaries = nodesOf(Arrays.stream(part.boundaries().members(boundaries)));
        DofMap dofs = space.dofs(space.fields().get(condition.source().state()));
        condition.all().stream()
                .filter(node -> dofs.isShared(node) && !onBoundaries.get(node))
                .forEach(marked::set);
    }

    /** A point keeps its place in its cell, and so in space, if the nodes that give its position stay. */
    private void pinPoints(BitSet marked, IntPredicate wanted) {
        Set<Place> refused = new HashSet<>();
        for (FixedPoints.Point point : FixedPoints.of(space, space.geometryDegree())) {
            Arrays.stream(point.nodes()).forEach(marked::set);
            if (Arrays.stream(point.nodes()).anyMatch(wanted)) {
                refused.add(point.place());
            }
        }
        Refusals.ofFirst(
                space.comm(),
                FixedPoints.places(space.model()),
                refused,
                "this point stays where it is in space, and keeps its cell there, so it cannot lie in a cell at a moving"
                        + " boundary. Move it further away, or refine the mesh");
    }

    /** By node: for each of its facets among some, a number for the conditions on that facet, and the unit normal. */
    private Map<Integer, long[]> contacts(BitSet chosen) {
        Map<Integer, long[]> contacts = new HashMap<>();
        owned(chosen).forEach(facet -> {
            long signature = usedBoundaries.stream()
                    .mapToLong(set -> set.get(facet) ? 1 : 0)
                    .reduce(0, (a, b) -> 3 * a + b);
            int[] nodes = facets.nodes(facet);
            for (int k = 0; k < nodes.length; k++) {
                long[] contact = LongStream.concat(
                                LongStream.of(signature),
                                Arrays.stream(facets.unitNormal(
                                                facet, k, part.cells().coordinates()))
                                        .mapToLong(Double::doubleToRawLongBits))
                        .toArray();
                contacts.merge(
                        nodes[k],
                        contact,
                        (a, b) -> LongStream.concat(Arrays.stream(a), Arrays.stream(b))
                                .toArray());
            }
        });
        return contacts;
    }

    private long signatures(long[] contacts) {
        return IntStream.range(0, contacts.length / (1 + part.dimension()))
                .mapToLong(i -> contacts[i * (1 + part.dimension())])
                .distinct()
                .count();
    }

    /** Keeps a node within its planes, and tells whether they are flat. It stays where conditions change within one plane. */
    private boolean slide(int node, long[] contacts, boolean onMoving, BitSet marked) {
        int dimension = part.dimension();
        double[] projector = new double[dimension * dimension];
        Arrays.setAll(projector, at -> at % (dimension + 1) == 0 ? 1 : 0);
        int planes = 0;
        for (int first = 1; first < contacts.length; first += 1 + dimension) {
            double[] rest = Arrays.stream(contacts, first, first + dimension)
                    .mapToDouble(Double::longBitsToDouble)
                    .toArray();
            Projection.multiply(projector, dimension, rest, 0, 1, new double[dimension]);
            double square = Vectors.localDot(rest, rest);
            if (square > COPLANAR * COPLANAR) {
                if (square < CORNER * CORNER) {
                    return false;
                }
                Arrays.setAll(projector, at -> projector[at] - rest[at / dimension] * rest[at % dimension] / square);
                planes++;
            }
        }
        if (planes == dimension || (!onMoving && signatures(contacts) > planes)) {
            marked.set(node);
        } else {
            projectors.put(node, projector);
        }
        return true;
    }

    private BitSet members(List<Source> groups) {
        return set(part.boundaries().members(groups.stream().map(Source::text).toList()));
    }

    private IntStream owned(BitSet chosen) {
        return chosen.stream().filter(facet -> Facet.cell(facet) < part.ownedCellCount());
    }

    private BitSet nodesOf(IntStream chosen) {
        return set(chosen.flatMap(facet -> Arrays.stream(facets.nodes(facet))).toArray());
    }

    private static BitSet set(int[] members) {
        BitSet set = new BitSet();
        Arrays.stream(members).forEach(set::set);
        return set;
    }
}
