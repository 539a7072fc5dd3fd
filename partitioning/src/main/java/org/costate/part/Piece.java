package org.costate.part;

import java.io.Serializable;

/** What the driver sends to one rank. Its size does not grow with refinement. */
public sealed interface Piece extends Serializable permits Patch, BoxPiece {
    /**
     * Builds the rank's part, without communication. Parts of one piece at different levels are nested.
     *
     * @param degree 1 if only vertices are needed, 2 for all nodes
     * @throws org.costate.input.InputException if the part would pass a limit or cannot fit in the heap
     */
    Part expand(int refinements, int degree);
}
