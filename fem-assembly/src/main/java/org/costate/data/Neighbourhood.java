package org.costate.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.costate.linalg.Vectors;

/**
 * The neighbours of one of some scattered points: the nearest, and the nearest in every further direction in which there
 * are any. Along a borehole or a survey line the nearest all lie in a row, and alone would give no slope across it.
 */
final class Neighbourhood {
    /** A direction is new if it is 30° from those so far. This is the square of that sine. */
    private static final double NEW_DIRECTION = 0.25;

    /** Directions that differ by less than 1e-6 differ by the digits of a file. This is its square. */
    private static final double DEGENERATE = 1e-12;

    private final PointTree tree;
    private final int axes;
    private final double[] points;
    private final int centre;
    private final double[] position;
    private final List<Integer> members = new ArrayList<>();
    private final List<double[]> directions = new ArrayList<>();
    private double spacing;

    Neighbourhood(PointTree tree, int axes, double[] points, int centre) {
        this.tree = tree;
        this.axes = axes;
        this.points = points;
        this.centre = centre;
        position = Arrays.copyOfRange(points, centre * axes, (centre + 1) * axes);
        int[] nearest = new int[Math.min(1 + 4 * axes, points.length / axes)];
        double[] squares = new double[nearest.length];
        tree.nearest(position, nearest, squares);
        Arrays.stream(nearest).skip(1).forEach(members::add);
        // A point inside a lattice has two neighbours on each axis.
        spacing = Math.sqrt(squares[Math.min(2 * axes, nearest.length - 1)]);
        boolean found = true;
        while (found && directions.size() < axes) {
            found = addDirection();
        }
    }

    /** How far apart the points lie here, in the direction in which they lie farthest. */
    double spacing() {
        return spacing;
    }

    /**
     * The slope of each component, axis by axis, that best fits the difference quotients towards the neighbours. There is
     * none in a direction that no neighbour has.
     */
    double[] slopes(double[] values, int width) {
        double[][] normal = new double[axes][axes + width];
        for (int member : members) {
            double[] offset = offset(member);
            double square = Vectors.localDot(offset, offset);
            for (int a = 0; a < axes && square > 0; a++) {
                for (int b = 0; b < axes + width; b++) {
                    int c = b - axes;
                    double other = c < 0 ? offset[b] : values[member * width + c] - values[centre * width + c];
                    normal[a][b] += offset[a] * other / square;
                }
            }
        }
        double[] slopes = new double[width * axes];
        for (int a : eliminate(normal)) {
            for (int c = 0; c < width; c++) {
                slopes[c * axes + a] = normal[a][axes + c] / normal[a][a];
            }
        }
        return slopes;
    }

    /** Gauss-Jordan elimination on the largest diagonals. Returns the axes that had one above rounding. */
    private List<Integer> eliminate(double[][] normal) {
        List<Integer> pivots = new ArrayList<>();
        while (pivots.size() < axes) {
            int pivot = -1;
            for (int a = 0; a < axes; a++) {
                pivot = !pivots.contains(a) && (pivot < 0 || normal[a][a] > normal[pivot][pivot]) ? a : pivot;
            }
            if (!(normal[pivot][pivot] > DEGENERATE * members.size())) {
                break;
            }
            pivots.add(pivot);
            for (int a = 0; a < axes; a++) {
                if (a != pivot) {
                    Vectors.add(normal[a], -normal[a][pivot] / normal[pivot][pivot], normal[pivot]);
                }
            }
        }
        return pivots;
    }

    private boolean addDirection() {
        Across search = new Across();
        tree.search(position, search);
        if (search.found < 0) {
            return false;
        }
        double[] direction = across(offset(search.found));
        directions.add(Vectors.scaled(1 / Math.sqrt(Vectors.localDot(direction, direction)), direction));
        spacing = Math.max(spacing, Math.sqrt(search.least));
        if (!members.contains(search.found)) {
            members.add(search.found);
        }
        return true;
    }

    private double[] offset(int point) {
        double[] offset = new double[axes];
        for (int a = 0; a < axes; a++) {
            offset[a] = points[point * axes + a] - position[a];
        }
        return offset;
    }

    /** Removes the directions so far from a vector. */
    private double[] across(double[] vector) {
        for (double[] direction : directions) {
            Vectors.add(vector, -Vectors.localDot(direction, vector), direction);
        }
        return vector;
    }

    /** Finds the nearest point in a new direction. */
    private final class Across implements PointTree.Search {
        private final double[] middle = new double[axes];
        private int found = -1;
        private double least = Double.POSITIVE_INFINITY;

        @Override
        public boolean enters(int branch, double square) {
            if (square >= least) {
                return false;
            }
            double diagonal = 0;
            for (int a = 0; a < axes; a++) {
                double half = (tree.greatest(branch, a) - tree.least(branch, a)) / 2;
                middle[a] = tree.least(branch, a) + half - position[a];
                diagonal += half * half;
            }
            across(middle);
            double farthestAcross = Math.sqrt(Vectors.localDot(middle, middle)) + Math.sqrt(diagonal);
            return farthestAcross * farthestAcross >= NEW_DIRECTION * square;
        }

        @Override
        public void visit(int point, double square) {
            if (square > 0 && square < least) {
                double[] rest = across(offset(point));
                if (Vectors.localDot(rest, rest) >= NEW_DIRECTION * square) {
                    found = point;
                    least = square;
                }
            }
        }
    }
}
