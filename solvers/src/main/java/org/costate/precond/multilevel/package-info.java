/** Approximate inverses whose quality does not depend on the mesh: of the state Jacobian, and of a control block. */
package org.costate.precond.multilevel;
