package org.costate.assembly;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.costate.element.EdgeLengths;
import org.costate.element.Locator;
import org.costate.element.Rule;
import org.costate.form.Field;
import org.costate.input.InputException;
import org.costate.input.Place;
import org.costate.linalg.Vectors;
import org.costate.mesh.Facet;
import org.costate.part.Part;
import org.costate.space.Space;

/** Finds the {@link Locations} of some points. */
final class PointSearch {
    private final Space space;
    private final Part part;
    private final double[] points;
    private final Set<Field> fields;
    private final String what;
    private final IntFunction<Place> place;
    private final boolean onSurface;
    private final Locator locator;

    /** By point: this rank's candidate, and -1 for a cell once another rank's has won. */
    private final int[] cells;

    private final int[] sides;
    private final double[] references;

    /** By point, on every rank: how far it was moved, beyond what rounding in a file explains. */
    private final double[] moves;

    PointSearch(Space space, double[] points, Set<Field> fields, String what, IntFunction<Place> place) {
        this.space = space;
        this.points = points;
        this.fields = fields;
        this.what = what;
        this.place = place;
        part = space.part();
        onSurface = fields.stream().anyMatch(field -> space.support(field).isSurface());
        cells = new int[points.length / part.dimension()];
        sides = new int[cells.length];
        references = new double[points.length];
        moves = new double[cells.length];
        int[] candidates = IntStream.range(0, cells.length == 0 ? 0 : part.ownedCellCount())
                .filter(cell -> fields.isEmpty()
                        || IntStream.range(0, part.type(cell).facetCount())
                                .anyMatch(side -> accepts(Facet.of(cell, side))))
                .toArray();
        locator = new Locator(part.cells(), candidates, space.geometryDegree(), part.cellIds());
    }

    /** Collective. */
    Locations locations() {
        int[] all = IntStream.range(0, cells.length).toArray();
        int[] outside = onSurface ? all : findInside(all);
        // If the units are wrong, all are outside, and the first tells.
        moveOntoMesh(Arrays.copyOf(outside, Math.min(1, outside.length)));
        moveOntoMesh(Arrays.copyOfRange(outside, Math.min(1, outside.length), outside.length));
        int[] here = Arrays.stream(all).filter(i -> cells[i] >= 0).toArray();
        int dimension = part.dimension();
        double[] kept = new double[here.length * dimension];
        Arrays.setAll(kept, at -> references[here[at / dimension] * dimension + at % dimension]);
        return new Locations(
                here,
                Arrays.stream(here).map(i -> cells[i]).toArray(),
                Arrays.stream(here).map(i -> sides[i]).toArray(),
                kept,
                notes());
    }

    /** Returns the points that no cell holds. */
    private int[] findInside(int[] wanted) {
        double[] excesses = new double[wanted.length];
        double[] reference = new double[part.dimension()];
        for (int i : wanted) {
            keep(i, locator.find(position(i), reference), Rule.INTERIOR, reference);
            excesses[i] = cells[i] < 0 ? Double.POSITIVE_INFINITY : locator.excess();
        }
        double[] least = settle(wanted, excesses);
        return Arrays.stream(wanted)
                .filter(i -> least[i] == Double.POSITIVE_INFINITY)
                .toArray();
    }

    private void moveOntoMesh(int[] wanted) {
        if (wanted.length == 0) {
            return;
        }
        double[] distances = new double[wanted.length];
        double[] widths = new double[wanted.length];
        for (int k = 0; k < wanted.length; k++) {
            Locator.Nearest nearest = locator.nearest(position(wanted[k]), this::accepts);
            keep(wanted[k], nearest.cell(), onSurface ? nearest.side() : Rule.INTERIOR, nearest.reference());
            distances[k] = nearest.distance();
            widths[k] = nearest.cell() < 0 ? 0 : width(nearest.cell(), nearest.side());
        }
        double[] least = settle(wanted, distances);
        Arrays.setAll(widths, k -> cells[wanted[k]] < 0 ? 0 : widths[k]);
        double[] sizes = space.comm().max(widths);
        for (int k = 0; k < wanted.length; k++) {
            if (!(least[k] < sizes[k])) {
                String how = sizes[k] == 0
                        ? ""
                        : String.format(
                                Locale.ROOT, ", by %.3g, where the nearest cell's size is %.3g", least[k], sizes[k]);
                throw new InputException(
                        place.apply(wanted[k]),
                        "the " + what + " at " + Arrays.toString(position(wanted[k])) + " is outside " + home() + how);
            }
            moves[wanted[k]] = onSurface && least[k] <= Locator.REACH * sizes[k] ? 0 : least[k];
        }
    }

    /** A cell's size along its side. That, and not its depth, bounds how far a curve can stand off from the side. */
    private double width(int cell, int side) {
        return EdgeLengths.ofSide(part.cells(), cell, side)
                .max()
                .orElseGet(() -> EdgeLengths.of(part.cells(), cell).sum());
    }

    /** Collective: leaves each point to the cell of the least gap, and of the lowest id among those. Returns the gaps. */
    private double[] settle(int[] wanted, double[] gaps) {
        double[] least = Vectors.scaled(-1, space.comm().max(Vectors.scaled(-1, gaps)));
        double[] claims = new double[wanted.length];
        Arrays.setAll(
                claims,
                k -> cells[wanted[k]] >= 0 && gaps[k] == least[k]
                        ? -part.cellIds()[cells[wanted[k]]]
                        : Double.NEGATIVE_INFINITY);
        double[] winners = space.comm().max(claims.clone());
        for (int k = 0; k < wanted.length; k++) {
            cells[wanted[k]] = claims[k] == winners[k] ? cells[wanted[k]] : -1;
        }
        return least;
    }

    private List<String> notes() {
        int[] moved = IntStream.range(0, moves.length).filter(i -> moves[i] > 0).toArray();
        if (moved.length == 0) {
            return List.of();
        }
        int farthest = Arrays.stream(moved)
                .reduce((a, b) -> moves[b] > moves[a] ? b : a)
                .orElseThrow();
        String others = moved.length == 1 ? "" : ". No other of the " + moved.length + " that were moved went farther";
        return List.of(String.format(
                Locale.ROOT,
                "%s: the %s at %s lies just outside %s, and was moved onto it by %.3g%s",
                place.apply(farthest),
                what,
                Arrays.toString(position(farthest)),
                home(),
                moves[farthest],
                others));
    }

    private String home() {
        return fields.isEmpty()
                ? "the mesh"
                : "the part of the mesh that holds "
                        + fields.stream()
                                .map(field -> "\"" + field.name() + "\"")
                                .sorted()
                                .collect(Collectors.joining(" and "));
    }

    private boolean accepts(int facet) {
        return fields.stream().allMatch(field -> space.support(field).covers(Facet.cell(facet), Facet.side(facet)));
    }

    private void keep(int point, int cell, int side, double[] reference) {
        cells[point] = cell;
        sides[point] = side;
        System.arraycopy(reference, 0, references, point * reference.length, reference.length);
    }

    private double[] position(int point) {
        return Arrays.copyOfRange(points, point * part.dimension(), (point + 1) * part.dimension());
    }
}
