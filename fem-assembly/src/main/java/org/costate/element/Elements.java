package org.costate.element;

import java.util.List;

/** The elements that a case file can name. */
public final class Elements {
    private static final List<FiniteElement> ALL = List.of(
            new PiecewiseConstant(),
            new Lagrange(1),
            new Lagrange(2),
            new Discontinuous(new Lagrange(1)),
            new Discontinuous(new Lagrange(2)));

    private Elements() {}

    public static List<String> names() {
        return ALL.stream().map(FiniteElement::name).toList();
    }

    /** The name must be one of {@link #names}. */
    public static FiniteElement named(String name) {
        return ALL.get(names().indexOf(name));
    }
}
