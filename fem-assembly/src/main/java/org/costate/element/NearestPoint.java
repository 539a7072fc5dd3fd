package org.costate.element;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.costate.linalg.Vectors;
import org.costate.mesh.CellType;
import org.costate.mesh.Cells;
import org.costate.mesh.ShapeFunctions;

/** Finds the point of a cell's side that is nearest to a position. */
final class NearestPoint {
    /** Gauss-Newton gains a digit in each step while the position is nearer than the side's radius of curvature. */
    private static final int MOST_STEPS = 20;

    private final Cells cells;
    private final int degree;

    /** @param degree that of the cells' maps */
    NearestPoint(Cells cells, int degree) {
        this.cells = cells;
        this.degree = degree;
    }

    /** Returns the distance, and fills in the reference coordinates. The point is within the side, or on one of its edges. */
    double onSide(int cell, int side, double[] position, double[] reference) {
        CellType type = cells.type(cell);
        double[][] corners = Arrays.stream(ReferenceCell.vertices(type, side))
                .mapToObj(k -> ReferenceCell.node(type, k))
                .toArray(double[][]::new);
        List<double[]> candidates = new ArrayList<>(List.of(corners));
        for (int edge = 0; edge < (corners.length < 3 ? corners.length - 1 : corners.length); edge++) {
            double[][] along = {Vectors.plus(corners[(edge + 1) % corners.length], -1, corners[edge])};
            double s = stationary(cell, corners[edge], along, position)[0];
            if (s > 0 && s < 1) {
                candidates.add(Vectors.plus(corners[edge], s, along[0]));
            }
        }
        if (corners.length > 2) {
            double[][] along = {
                Vectors.plus(corners[1], -1, corners[0]), Vectors.plus(corners[corners.length - 1], -1, corners[0])
            };
            double[] s = stationary(cell, corners[0], along, position);
            if (s[0] > 0 && s[1] > 0 && (corners.length == 3 ? s[0] + s[1] : Math.max(s[0], s[1])) < 1) {
                candidates.add(moved(corners[0], along, s));
            }
        }
        double nearest = Double.POSITIVE_INFINITY;
        for (double[] candidate : candidates) {
            double[] gap = gap(cell, candidate, position);
            double distance = Math.sqrt(Vectors.localDot(gap, gap));
            if (distance < nearest) {
                nearest = distance;
                System.arraycopy(candidate, 0, reference, 0, candidate.length);
            }
        }
        return nearest;
    }

    /** The multiples of one or two reference directions at which the distance is stationary, by Gauss-Newton. */
    private double[] stationary(int cell, double[] origin, double[][] along, double[] position) {
        double[] s = Vectors.constant(along.length, 1.0 / 3);
        for (int step = 0; step < MOST_STEPS; step++) {
            double[] point = moved(origin, along, s);
            double[] gap = gap(cell, point, position);
            double[] a = tangent(cell, point, along[0]);
            double[] change = {Vectors.localDot(a, gap) / Vectors.localDot(a, a)};
            if (along.length > 1) {
                double[] b = tangent(cell, point, along[1]);
                double overlap = Vectors.localDot(a, b) / Vectors.localDot(a, a);
                double[] across = Vectors.plus(b, -overlap, a);
                double second = Vectors.localDot(across, gap) / Vectors.localDot(across, across);
                change = new double[] {change[0] - overlap * second, second};
            }
            Vectors.add(s, 1, change);
            if (!(Vectors.localDot(change, change) > 1e-24)) {
                break;
            }
        }
        return s;
    }

    private static double[] moved(double[] origin, double[][] along, double[] s) {
        double[] point = origin.clone();
        for (int i = 0; i < along.length; i++) {
            Vectors.add(point, s[i], along[i]);
        }
        return point;
    }

    /** position - x(ξ). */
    private double[] gap(int cell, double[] point, double[] position) {
        ShapeFunctions functions = new ShapeFunctions(cells.type(cell), degree);
        double[] gap = Vectors.plus(position, -1, coordinates(cell, 0));
        for (int k = 1; k < functions.count(); k++) {
            Vectors.add(gap, -functions.value(k, point), offset(cell, k));
        }
        return gap;
    }

    private double[] tangent(int cell, double[] point, double[] direction) {
        ShapeFunctions functions = new ShapeFunctions(cells.type(cell), degree);
        double[] tangent = new double[point.length];
        for (int k = 1; k < functions.count(); k++) {
            for (int r = 0; r < point.length; r++) {
                Vectors.add(tangent, direction[r] * functions.derivative(k, point, r), offset(cell, k));
            }
        }
        return tangent;
    }

    /** From the first vertex, so that a mesh far from the origin loses no digits. */
    private double[] offset(int cell, int k) {
        return Vectors.plus(coordinates(cell, k), -1, coordinates(cell, 0));
    }

    private double[] coordinates(int cell, int k) {
        int first = cells.node(cell, k) * cells.dimension();
        return Arrays.copyOfRange(cells.coordinates(), first, first + cells.dimension());
    }
}
