package org.costate.form;

import java.util.List;
import org.costate.element.FiniteElement;
import org.costate.input.Place;
import org.jspecify.annotations.Nullable;

/**
 * Where an integral is taken. The value at a point counts as an integral too, against a Dirac measure.
 *
 * @param groups sorted names or decimal numbers, whose union is meant; none means all that there are
 * @param point present for {@link Kind#POINT} alone
 * @param nodes present if the integral is taken by the rule whose points are the nodes of this element
 */
public record Measure(
        Kind kind,
        List<String> groups,
        @Nullable Point point,
        @Nullable FiniteElement nodes) {
    public Measure(Kind kind, List<String> groups, @Nullable Point point) {
        this(kind, groups, point, null);
    }

    /** With the word that stands for it in an expression. */
    public enum Kind {
        CELLS("dx"),
        BOUNDARY("ds"),
        INTERIOR_FACETS("dS"),
        POINT("at");

        private final String word;

        Kind(String word) {
            this.word = word;
        }
    }

    /** The place is for saying that the point is outside the mesh. */
    public record Point(List<Double> coordinates, Place place) {}

    public static Measure of(Kind kind, List<String> groups) {
        return new Measure(kind, groups, null);
    }

    /** The same cells or facets, with the nodes of an element for the points of their rule. */
    public Measure atNodesOf(FiniteElement element) {
        return new Measure(kind, groups, point, element);
    }

    public boolean is(Kind wanted) {
        return kind == wanted;
    }

    /** Whether it is over facets, which have a normal. */
    public boolean onFacets() {
        return kind == Kind.BOUNDARY || kind == Kind.INTERIOR_FACETS;
    }

    /** Empty unless it is a point. */
    public List<Double> coordinates() {
        return point == null ? List.of() : point.coordinates;
    }

    /** As the user writes it. */
    public String described() {
        return kind.word
                + (point != null ? "(..., " + point.coordinates + ")" : "")
                + (groups.isEmpty() ? "" : "(" + String.join(", ", groups) + ")");
    }
}
