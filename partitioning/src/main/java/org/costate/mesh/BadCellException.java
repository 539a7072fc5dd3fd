package org.costate.mesh;

/** A cell that cannot be used. A reader, which knows where the cell came from, turns this into a message. */
public final class BadCellException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final int cell;

    BadCellException(int cell, String predicate) {
        super(predicate);
        this.cell = cell;
    }

    public int cell() {
        return cell;
    }
}
