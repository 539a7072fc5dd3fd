package org.costate.constraint;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.function.IntConsumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.costate.element.Geometry;
import org.costate.element.Lagrange;
import org.costate.element.ReferenceCell;
import org.costate.element.Rule;
import org.costate.form.Condition;
import org.costate.form.Field;
import org.costate.form.Op;
import org.costate.form.Scalar;
import org.costate.form.Slot;
import org.costate.input.InputException;
import org.costate.linalg.Vectors;
import org.costate.mesh.CellNode;
import org.costate.mesh.CellType;
import org.costate.mesh.Facet;
import org.costate.model.Model;
import org.costate.part.Part;
import org.costate.space.DofMap;
import org.costate.space.NodalExpressions;
import org.costate.space.Space;
import org.costate.space.Support;

/** Finds the nodes of one state that each Dirichlet table names. */
final class ContactSearch {
    /** A node this near to the edge of a {@code where}, beside the size of the mesh, is on it. */
    private static final double ROUNDING = 1e-10;

    /** Exact for φ² n on a facet of degree 2. */
    private static final int QUADRATURE = 6;

    private final Space space;
    private final Part part;
    private final Field state;
    private final DofMap dofs;
    private final BitSet nodes;
    private final boolean needsNormals;
    private final Map<List<Object>, Geometry> geometries = new HashMap<>();
    private final Map<List<Object>, int[]> functions = new HashMap<>();

    private final Map<Integer, int[]> onSides = new HashMap<>();

    ContactSearch(Space space, Field state) {
        this.space = space;
        this.state = state;
        part = space.part();
        dofs = space.dofs(state);
        nodes = space.nodes(state);
        needsNormals = space.model().dirichlet().stream()
                .anyMatch(table -> table.state() == state.index() && table.part() == Model.Dirichlet.Part.NORMAL);
    }

    /** Collective: by node, what all ranks have found there and at its periodic images. */
    Map<Integer, List<Contact>> all() {
        Map<Integer, long[]> packed = new HashMap<>();
        List<Model.Dirichlet> tables = space.model().dirichlet();
        if (tables.stream().noneMatch(table -> table.state() == state.index())) {
            return Map.of();
        }
        for (int t = 0; t < tables.size(); t++) {
            if (tables.get(t).state() == state.index()) {
                of(t, tables.get(t))
                        .forEach((node, contacts) ->
                                packed.put(node, Contact.packed(packed.getOrDefault(node, new long[0]), contacts)));
            }
        }
        Map<Integer, List<Contact>> all = new TreeMap<>();
        space.exchange(state)
                .gather(packed)
                .forEach((node, lists) -> all.put(node, Contact.unpacked(lists, part.dimension())));
        return all;
    }

    /** From the owned cells. */
    private Map<Integer, List<Contact>> of(int index, Model.Dirichlet table) {
        Map<Integer, List<Contact>> found = new TreeMap<>();
        IntConsumer plain = node -> found.computeIfAbsent(
                node,
                key -> new ArrayList<>(
                        List.of(Contact.withoutNormal(index, space.mesh().name(dofs, node), dofs.position(node)))));
        if (!table.at().isEmpty()) {
            nearest(table.at()).ifPresent(plain);
            return found;
        }
        for (int facet : facets(table)) {
            int cell = Facet.cell(facet);
            int side = Facet.side(facet);
            for (int k : onSide(cell, side)) {
                int node = dofs.node(cell, side, k);
                if (node >= 0 && needsNormals) {
                    found.computeIfAbsent(node, key -> new ArrayList<>()).add(withNormal(index, cell, side, k));
                } else if (node >= 0) {
                    plain.accept(node);
                }
            }
        }
        List<String> lower =
                table.on().stream().filter(key -> !part.boundaries().has(key)).toList();
        for (String key : lower) {
            for (int member : (part.curves().has(key) ? part.curves() : part.points()).members(List.of(key))) {
                int cell = CellNode.cell(member);
                Arrays.stream(functionsOn(cell, part.type(cell).span(CellNode.node(member))))
                        .map(k -> dofs.node(cell, Rule.INTERIOR, k))
                        .filter(node -> node >= 0 && cell < part.ownedCellCount())
                        .forEach(plain);
            }
        }
        found.keySet().removeIf(node -> !nodes.get(node));
        Condition where = table.where();
        if (where != null) {
            keep(where, table, found);
        }
        boolean mayBeEmpty =
                where == null && lower.isEmpty() && space.support(state).isEverywhere();
        if (!mayBeEmpty && !space.comm().any(!found.isEmpty())) {
            throw new InputException(
                    table.place(),
                    "this Dirichlet table holds at no node of \"" + state.name() + "\": check its "
                            + (where == null ? "on, and where the state lives" : "on and its where"));
        }
        return found;
    }

    /** Those of the owned cells, each as a side of the cell in which the state lives. */
    private int[] facets(Model.Dirichlet table) {
        Support support = space.support(state);
        if (table.on().isEmpty() && support.isSurface()) {
            throw new InputException(
                    table.place(),
                    "\"" + state.name()
                            + "\" lives on a boundary, all of which this table would prescribe. Give it on or at");
        }
        int[] named = table.on().isEmpty()
                ? boundaryOfSupport(support)
                : part.boundaries()
                        .members(table.on().stream()
                                .filter(part.boundaries()::has)
                                .toList());
        return Arrays.stream(named)
                .filter(facet -> Facet.cell(facet) < part.ownedCellCount())
                .map(facet -> support.isEverywhere() || covers(support, facet) || !covers(support, opposite(facet))
                        ? facet
                        : opposite(facet))
                .toArray();
    }

    /** A region's boundary includes its interfaces with the others. */
    private int[] boundaryOfSupport(Support support) {
        IntStream outer = Arrays.stream(space.mesh().boundaryOf(state));
        IntStream interfaces = support.isEverywhere()
                ? IntStream.empty()
                : IntStream.range(0, part.ownedCellCount())
                        .flatMap(cell ->
                                IntStream.range(0, part.type(cell).facetCount()).map(side -> Facet.of(cell, side)))
                        .filter(facet -> opposite(facet) >= 0 && !covers(support, opposite(facet)));
        return IntStream.concat(outer, interfaces)
                .filter(facet -> covers(support, facet))
                .toArray();
    }

    private int opposite(int facet) {
        return space.mesh().facetPairs().opposite(facet);
    }

    private static boolean covers(Support support, int facet) {
        return facet >= 0 && support.covers(Facet.cell(facet), Facet.side(facet));
    }

    private int[] onSide(int cell, int side) {
        CellType type = part.type(cell);
        return onSides.computeIfAbsent(
                8 * type.ordinal() + side, key -> functionsOn(cell, ReferenceCell.vertices(type, side)));
    }

    private int[] functionsOn(int cell, int[] vertices) {
        return functions.computeIfAbsent(
                List.of(
                        part.type(cell),
                        Arrays.stream(vertices).map(k -> 1 << k).sum()),
                key -> ReferenceCell.functionsOn(state.element(), part.type(cell), vertices));
    }

    private Contact withNormal(int table, int cell, int side, int k) {
        CellType type = part.type(cell);
        Geometry geometry = geometries.computeIfAbsent(
                List.of(type, side),
                key -> new Geometry(part.cells(), Rule.of(type, side, QUADRATURE), space.geometryDegree(), false));
        geometry.load(new int[] {cell});
        Rule rule = geometry.rule();
        double[] flux = new double[part.dimension()];
        double[] near = new double[flux.length];
        double mean = 0;
        for (int q = 0; q < rule.size(); q++) {
            double value = rule.basis(state.element()).values()[q][k];
            mean += rule.weight(q) * value;
            for (int axis = 0; axis < flux.length; axis++) {
                double share = rule.weight(q) * value * geometry.measure(q)[0] * geometry.normal(q, axis)[0];
                flux[axis] += share;
                near[axis] += share * value;
            }
        }
        boolean conservative = mean > ROUNDING;
        return new Contact(
                table,
                part.cellIds()[cell] * 8 + side,
                dofs.position(dofs.node(cell, side, k)),
                Vectors.scaled(1 / Math.sqrt(Vectors.localDot(near, near)), near),
                conservative ? flux : near,
                conservative);
    }

    /** Collective: the nearest vertex, or for a discontinuous state the one nearest node, on the rank that owns it. */
    private OptionalInt nearest(List<Double> point) {
        double[] target = point.stream().mapToDouble(Double::doubleValue).toArray();
        IntToDoubleFunction distance = node -> {
            double[] gap = Vectors.plus(dofs.position(node), -1, target);
            return Vectors.localDot(gap, gap);
        };
        BitSet vertices = space.dofs(new Lagrange(1)).nodes(part.ownedCellCount());
        int[] candidates = nodes.stream()
                .filter(node -> dofs.owner(node) == part.rank() && (!dofs.isShared(node) || vertices.get(node)))
                .toArray();
        double least = space.comm()
                .min(Arrays.stream(candidates).mapToDouble(distance).min().orElse(Double.POSITIVE_INFINITY));
        int[] nearest = Arrays.stream(candidates)
                .filter(node -> distance.applyAsDouble(node) == least)
                .toArray();
        IntToDoubleFunction name = node -> (double) space.mesh().name(dofs, node);
        double first =
                space.comm().min(Arrays.stream(nearest).mapToDouble(name).min().orElse(Double.POSITIVE_INFINITY));
        return Arrays.stream(nearest)
                .filter(node -> name.applyAsDouble(node) == first)
                .findFirst();
    }

    /** Collective. A coordinate is compared as the user would read it, without its rounding. */
    private void keep(Condition where, Model.Dirichlet table, Map<Integer, List<Contact>> found) {
        double size = space.comm()
                .max(Arrays.stream(part.cells().coordinates())
                        .map(Math::abs)
                        .max()
                        .orElse(0));
        Scalar slack = where.excess().gradient(slot -> slot.is(Slot.Kind.POSITION)).stream()
                .map(slope -> Scalar.apply(Op.ABS, slope.value()).times(ROUNDING * size))
                .reduce(Scalar.ZERO, Scalar::plus);
        int[] list = found.keySet().stream().mapToInt(Integer::intValue).toArray();
        double[] values = new NodalExpressions(
                        space,
                        state,
                        list,
                        NodalExpressions.positions(dofs, list),
                        List.of(where.excess(), slack),
                        table.place())
                .evaluate(new double[0][], 0);
        for (int i = 0; i < list.length; i++) {
            double room = Double.isFinite(values[2 * i + 1]) ? values[2 * i + 1] : 0;
            if (!(where.strict() ? values[2 * i] < -room : values[2 * i] <= room)) {
                found.remove(list[i]);
            }
        }
    }
}
