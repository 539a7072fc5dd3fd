/** The optimality conditions at one point: their residual, their matrix and its Schur preconditioners. */
package org.costate.optimise.kkt;
