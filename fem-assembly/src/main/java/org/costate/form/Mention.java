package org.costate.form;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.costate.input.Names;

/** A use of a mesh group, kept until the mesh is known. */
public record Mention(Source text, int offset, String group, Kind kind) {
    public enum Kind {
        BOUNDARY,
        REGION,
        EITHER,
        /** A boundary, or a group of curves or of points. */
        BOUNDARY_CURVE_OR_POINT
    }

    /** A group that is the whole of its text. */
    public static Mention of(Source group, Kind kind) {
        return new Mention(group, 0, group.text(), kind);
    }

    /** {@code lower} are the groups of curves and of points. */
    public void check(Collection<String> boundaries, Collection<String> regions, Collection<String> lower) {
        List<String> valid = new ArrayList<>(kind == Kind.REGION ? List.of() : boundaries);
        valid.addAll(kind == Kind.REGION || kind == Kind.EITHER ? regions : List.of());
        valid.addAll(kind == Kind.BOUNDARY_CURVE_OR_POINT ? lower : List.of());
        if (valid.contains(group)) {
            return;
        }
        String wanted = kind == Kind.EITHER ? "group" : kind == Kind.REGION ? "region" : "boundary";
        String advice = boundaries.contains(group)
                ? ". \"" + group + "\" is a boundary, which takes ds"
                : regions.contains(group)
                        ? ". \"" + group + "\" is a region, which takes dx"
                        : lower.contains(group)
                                ? ". \"" + group + "\" is a group of points or curves, which only [[dirichlet]] takes"
                                : "";
        throw text.error(offset, Names.unknown(wanted, group, valid) + advice);
    }
}
