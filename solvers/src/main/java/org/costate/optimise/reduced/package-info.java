/** Methods that solve the equations at every step, so that the objective is a function of the controls alone. */
package org.costate.optimise.reduced;
