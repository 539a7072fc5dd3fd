/** Chooses the preconditioner of a state Jacobian, and replaces it by a stronger one that fits in memory. */
package org.costate.precond.state;
