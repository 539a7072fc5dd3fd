package org.costate.verification.manufactured;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A box of size 1 by {@code thickness} by 1, in the coordinates X, Y and Z, and functions that its elements hold exactly.
 *
 * @param degree that of the fields other than pressures
 */
record Grid(List<Integer> cells, boolean tensor, double thickness, int degree) {
    static final List<String> AXES = List.of("X", "Y", "Z");
    private static final List<String> SIDES = List.of("left", "right", "bottom", "top", "back", "front");

    /** A grid for 100 to 3,000 unknowns, most of them above the 600 that a multilevel method factorises whole. */
    static Grid draw(Sampler sampler, int dimension, int degree, double unknownsPerNode) {
        double unknowns = 100 * Math.pow(sampler.mild() ? 5 : 30, Math.pow(sampler.uniform(0, 1), 0.7));
        double along = (Math.pow(unknowns / unknownsPerNode, 1.0 / dimension) - 1) / degree;
        double stretch = dimension == 1 ? 1 : sampler.uniform(1, 1.5);
        List<Integer> cells = IntStream.range(0, dimension)
                .mapToObj(axis -> (int) Math.max(2, Math.round(along * Math.pow(stretch, axis < 2 ? 1 - 2 * axis : 0))))
                .toList();
        boolean tensor = dimension > 1 && sampler.chance(0.5);
        sampler.spend(Math.pow(degree * cells.get(0), 2));
        sampler.note((tensor ? "Q" : "P") + degree + ":"
                + cells.stream().map(String::valueOf).collect(Collectors.joining("x")));
        return new Grid(cells, tensor, 1, degree);
    }

    /** Sometimes the same cells in a thin box, whose slenderness enters the condition number with the given power. */
    Grid flattened(Sampler sampler, double most, double power) {
        return dimension() > 1 && sampler.chance(0.4)
                ? new Grid(cells, tensor, 1 / sampler.note("aspect", sampler.ratio(most, power)), degree)
                : this;
    }

    int dimension() {
        return cells.size();
    }

    double size(int axis) {
        return axis == 1 ? thickness : 1;
    }

    /** The longest side of a cell. */
    double spacing() {
        return IntStream.range(0, dimension())
                .mapToDouble(axis -> size(axis) / cells.get(axis))
                .max()
                .orElseThrow();
    }

    List<String> sides() {
        return SIDES.subList(0, 2 * dimension());
    }

    List<String> sidesButRight() {
        return sides().stream().filter(side -> !side.equals("right")).toList();
    }

    /** A coordinate between cells, near the given fraction of an axis and inside the box. */
    double face(int axis, double fraction) {
        int count = cells.get(axis);
        return size(axis) * Math.max(1, Math.min(count - 1, Math.round(fraction * count))) / count;
    }

    String vector(IntFunction<String> component) {
        return IntStream.range(0, dimension()).mapToObj(component).collect(Collectors.joining(", ", "[", "]"));
    }

    Term direction(int axis) {
        return Term.of(vector(i -> i == axis ? "1" : "0"));
    }

    /** A coordinate from the centre. */
    String centred(int axis) {
        return "(" + AXES.get(axis) + " - " + size(axis) / 2 + ")";
    }

    /** A polynomial with zero mean. */
    String polynomial(Sampler sampler, int order) {
        List<String> terms = new ArrayList<>();
        for (int i = 0; i < dimension(); i++) {
            terms.add(centred(i));
            if (order == 2) {
                terms.add("(" + centred(i) + "^2 - " + size(i) * size(i) / 12 + ")");
                for (int j = 0; j < i; j++) {
                    terms.add(centred(i) + "*" + centred(j));
                }
            }
        }
        return terms.stream()
                .map(term -> coefficient(sampler) + "*" + term)
                .collect(Collectors.joining(" + ", "(", ")"));
    }

    /** A polynomial vector without divergence, whose gradient is of order 1. */
    String solenoidal(Sampler sampler) {
        String x = centred(0);
        String y = centred(1);
        String strain = coefficient(sampler);
        String bend = degree == 2 ? coefficient(sampler) : "0";
        List<String> plane = List.of(
                "%s*%s + %s*%s^2/2".formatted(strain, x, bend, x),
                "-%s*%s - %s*%s*%s".formatted(strain, y, bend, x, y),
                "0");
        return vector(i -> {
            String next = centred((i + 1) % dimension());
            return plane.get(i) + " + " + coefficient(sampler) + "*" + next
                    + (degree == 2 ? " + " + coefficient(sampler) + "*" + next + "^2" : "");
        });
    }

    /** A function of the elements of degree 1, with a peak of about 1, that is zero on the given sides. */
    String vanishingOn(List<String> sides) {
        if (sides.contains("bottom")) {
            return hat();
        }
        if (sides.contains("right")) {
            double peak = face(0, 0.5);
            return "min(X/%s, (1 - X)/%s)".formatted(peak, 1 - peak);
        }
        return sides.isEmpty() ? centred(0) : "X";
    }

    /** A basis function of a coarser grid. Simplices surround the diagonal that rises in all coordinates. */
    private String hat() {
        int radius = cells.stream().mapToInt(count -> count / 2).min().orElseThrow();
        String product = "1";
        String highest = "0";
        String lowest = "0";
        for (int i = 0; i < dimension(); i++) {
            String offset = "(%s*%s - %d)/%d".formatted(AXES.get(i), cells.get(i) / size(i), cells.get(i) / 2, radius);
            product += "*max(0, 1 - abs(" + offset + "))";
            highest = "max(" + highest + ", " + offset + ")";
            lowest = "min(" + lowest + ", " + offset + ")";
        }
        return tensor ? product : "max(0, 1 - " + highest + " + " + lowest + ")";
    }

    private static String coefficient(Sampler sampler) {
        return "(" + sampler.sign() * sampler.integer(40, 100) / 100 + ")";
    }
}
