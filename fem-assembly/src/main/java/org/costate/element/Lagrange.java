package org.costate.element;

import org.costate.mesh.CellType;
import org.costate.mesh.ShapeFunctions;

/** Continuous polynomials of degree 1 or 2, with an unknown at each node of the mesh. */
public record Lagrange(int degree) implements FiniteElement {
    @Override
    public String name() {
        return "P" + degree;
    }

    @Override
    public boolean isContinuous() {
        return true;
    }

    @Override
    public int count(CellType type) {
        return type.nodeCount(degree);
    }

    @Override
    public double[] node(CellType type, int k) {
        return ReferenceCell.node(type, k);
    }

    @Override
    public int sharedAt(CellType type, int k) {
        return k;
    }

    @Override
    public double value(CellType type, int k, double[] point) {
        return new ShapeFunctions(type, degree).value(k, point);
    }

    @Override
    public double derivative(CellType type, int k, double[] point, int axis) {
        return new ShapeFunctions(type, degree).derivative(k, point, axis);
    }
}
