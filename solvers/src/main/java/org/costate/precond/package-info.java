/** Approximate inverses of a state Jacobian, from the cheapest to the strongest. */
package org.costate.precond;
