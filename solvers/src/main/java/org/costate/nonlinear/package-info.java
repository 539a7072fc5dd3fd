/** Solves the equations alone: those of a steady problem for given controls, or those of a time step. */
package org.costate.nonlinear;
