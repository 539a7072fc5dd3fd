package org.costate.element;

import org.costate.mesh.CellType;

/** The functions of a continuous element, with unknowns that no two cells share. */
public record Discontinuous(FiniteElement within) implements FiniteElement {
    @Override
    public String name() {
        return "DG" + degree();
    }

    @Override
    public int degree() {
        return within.degree();
    }

    @Override
    public boolean isContinuous() {
        return false;
    }

    @Override
    public int count(CellType type) {
        return within.count(type);
    }

    @Override
    public double[] node(CellType type, int k) {
        return within.node(type, k);
    }

    @Override
    public int sharedAt(CellType type, int k) {
        return OWN;
    }

    @Override
    public double value(CellType type, int k, double[] point) {
        return within.value(type, k, point);
    }

    @Override
    public double derivative(CellType type, int k, double[] point, int axis) {
        return within.derivative(type, k, point, axis);
    }
}
