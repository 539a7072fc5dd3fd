package org.costate.problem;

import org.costate.linalg.sparse.DistributedMatrix;

/** The sparse part of a {@link Hessian}, to precondition with. Auxiliary states and terms of low rank are left out. */
public record HessianBlocks(
        DistributedMatrix stateState, DistributedMatrix stateControl, DistributedMatrix controlControl) {}
