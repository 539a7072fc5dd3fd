package org.costate.mesh;

import java.io.Serializable;

/**
 * A region, a boundary, a curve or a set of points.
 *
 * @param name the group's number in decimal if it has no name
 * @param members in ascending order: cells for a region, {@link Facet}s for a boundary, else {@link CellNode}s
 */
public record Group(String name, int number, int[] members) implements Serializable {
    public Group with(int[] otherMembers) {
        return new Group(name, number, otherMembers);
    }
}
