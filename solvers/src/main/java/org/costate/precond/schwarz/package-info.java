/** One-level restricted additive Schwarz with incomplete factorisations, for matrices with or without a saddle point. */
package org.costate.precond.schwarz;
