/** The weak form at one instant, split into terms that each have their cheapest way to a residual and its derivatives. */
package org.costate.time.term;
