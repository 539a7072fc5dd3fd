package org.costate.element;

import org.costate.mesh.CellType;

/** The function 1 on the whole mesh, whose one unknown is a real number: the element of a scalar control. */
public record Real() implements FiniteElement {
    public static final Real ELEMENT = new Real();

    @Override
    public String name() {
        return "Real";
    }

    @Override
    public int degree() {
        return 0;
    }

    @Override
    public boolean isContinuous() {
        return true;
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
