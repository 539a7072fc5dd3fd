package org.costate.element;

import java.util.Arrays;
import org.costate.mesh.CellType;
import org.costate.mesh.Cells;
import org.costate.mesh.ShapeFunctions;

/** The map x(ξ) of single cells, and its inverse. It holds work space, so it belongs to one thread. */
public final class CellMap {
    private static final int MOST_STEPS = 20;
    private static final double STRAIGHT = 1e-13;

    private final Cells cells;
    private final int degree;
    private final int dimension;
    private final double[][] system;

    /** The degree is 2 on a curved mesh, and otherwise 1. */
    public CellMap(Cells cells, int degree) {
        this.cells = cells;
        this.degree = degree;
        dimension = cells.dimension();
        system = new double[dimension][dimension + 1];
    }

    /** Whether a cell's nodes are an affine image of the reference cell's, to rounding. */
    public boolean isAffine(int cell) {
        CellType type = cells.type(cell);
        if (degree == 1 && type.isSimplex()) {
            return true;
        }
        double size = 0;
        double bend = 0;
        for (int k = 1; k < type.nodeCount(degree); k++) {
            for (int axis = 0; axis < dimension; axis++) {
                double straight = 0;
                for (int r = 0; r < dimension; r++) {
                    int alongAxis = type.simplexAxes() > 0 || r == 0 ? r + 1 : r + 2;
                    straight += type.coordinate(k, r) * offset(cell, alongAxis, axis);
                }
                size = Math.max(size, Math.abs(straight));
                bend = Math.max(bend, Math.abs(offset(cell, k, axis) - straight));
            }
        }
        return bend <= STRAIGHT * size;
    }

    /**
     * Finds ξ with x(ξ) = position by Newton's method.
     *
     * @return how far ξ lies outside the reference cell: 0 inside, and infinite if none was found
     */
    public double invert(int cell, double[] position, double[] reference) {
        CellType type = cells.type(cell);
        ShapeFunctions functions = new ShapeFunctions(type, degree);
        Arrays.setAll(reference, type::centre);
        for (int step = 0; step < MOST_STEPS; step++) {
            linearise(cell, functions, position, reference);
            double change = solveInto(reference);
            if (change < 1e-9 || (degree == 1 && type.isSimplex() && Double.isFinite(change))) {
                return excess(type, reference);
            }
        }
        return Double.POSITIVE_INFINITY;
    }

    /** Coordinates are taken from the cell's first vertex, so that a mesh far from the origin loses no digits. */
    private double offset(int cell, int k, int axis) {
        return cells.coordinate(cells.node(cell, k), axis) - cells.coordinate(cells.node(cell, 0), axis);
    }

    private void linearise(int cell, ShapeFunctions functions, double[] position, double[] reference) {
        for (int axis = 0; axis < dimension; axis++) {
            Arrays.fill(system[axis], 0);
            system[axis][dimension] = position[axis] - cells.coordinate(cells.node(cell, 0), axis);
        }
        for (int k = 1; k < functions.count(); k++) {
            for (int r = 0; r <= dimension; r++) {
                double factor = r < dimension ? functions.derivative(k, reference, r) : -functions.value(k, reference);
                for (int axis = 0; axis < dimension; axis++) {
                    system[axis][r] += factor * offset(cell, k, axis);
                }
            }
        }
    }

    /** Gauss-Jordan elimination with row pivoting. Adds the solution to ξ and returns its largest entry. */
    private double solveInto(double[] reference) {
        for (int pivot = 0; pivot < dimension; pivot++) {
            for (int row = pivot + 1; row < dimension; row++) {
                if (Math.abs(system[row][pivot]) > Math.abs(system[pivot][pivot])) {
                    double[] larger = system[row];
                    system[row] = system[pivot];
                    system[pivot] = larger;
                }
            }
            for (int row = 0; row < dimension; row++) {
                double factor = row == pivot ? 0 : system[row][pivot] / system[pivot][pivot];
                for (int column = pivot; column <= dimension; column++) {
                    system[row][column] -= factor * system[pivot][column];
                }
            }
        }
        double largest = 0;
        for (int r = 0; r < dimension; r++) {
            double change = system[r][dimension] / system[r][r];
            reference[r] += change;
            largest = Math.max(largest, Math.abs(change));
        }
        return largest;
    }

    private static double excess(CellType type, double[] reference) {
        double excess = 0;
        double sum = 0;
        for (int axis = 0; axis < reference.length; axis++) {
            sum = axis < type.simplexAxes() ? sum + reference[axis] : reference[axis];
            excess = Math.max(excess, Math.max(-reference[axis], sum - 1));
        }
        return excess;
    }
}
