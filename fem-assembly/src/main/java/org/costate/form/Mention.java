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
        EITHER
    }

    /** A group that is the whole of its text. */
    public static Mention of(Source group, Kind kind) {
        return new Mention(group, 0, group.text(), kind);
    }

    public void check(Collection<String> boundaries, Collection<String> regions) {
        if ((kind != Kind.REGION && boundaries.contains(group)) || (kind != Kind.BOUNDARY && regions.contains(group))) {
            return;
        }
        List<String> valid = new ArrayList<>(kind == Kind.REGION ? List.of() : boundaries);
        valid.addAll(kind == Kind.BOUNDARY ? List.of() : regions);
        String wanted = kind == Kind.EITHER ? "group" : kind == Kind.BOUNDARY ? "boundary" : "region";
        String advice = boundaries.contains(group)
                ? ". \"" + group + "\" is a boundary, which takes ds"
                : regions.contains(group) ? ". \"" + group + "\" is a region, which takes dx" : "";
        throw text.error(offset, Names.unknown(wanted, group, valid) + advice);
    }
}
