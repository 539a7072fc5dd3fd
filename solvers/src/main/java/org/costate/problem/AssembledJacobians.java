package org.costate.problem;

import org.costate.linalg.sparse.DistributedMatrix;
import org.costate.precond.multilevel.Structure;

/**
 * The sparse part of the equations' derivatives, to precondition with. Auxiliary states, which follow the others, are
 * left out.
 *
 * @param state A_s
 * @param control A_d
 */
public record AssembledJacobians(
        DistributedMatrix state, DistributedMatrix control, Structure stateStructure, Structure controlStructure) {}
