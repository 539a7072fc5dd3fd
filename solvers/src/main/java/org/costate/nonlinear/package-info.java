/** Solves the equations alone, for given controls. */
package org.costate.nonlinear;
