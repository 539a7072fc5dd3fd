package org.costate.element;

import org.costate.mesh.CellType;

/** One value for each cell. */
public record PiecewiseConstant() implements FiniteElement {
    @Override
    public String name() {
        return "P0";
    }

    @Override
    public int degree() {
        return 0;
    }

    @Override
    public boolean isContinuous() {
        return false;
    }

    @Override
    public int count(CellType type) {
        return 1;
    }

    @Override
    public double[] node(CellType type, int k) {
        return ReferenceCell.centre(type, Rule.INTERIOR);
    }

    @Override
    public int sharedAt(CellType type, int k) {
        return OWN;
    }

    @Override
    public double value(CellType type, int k, double[] point) {
        return 1;
    }

    @Override
    public double derivative(CellType type, int k, double[] point, int axis) {
        return 0;
    }
}
