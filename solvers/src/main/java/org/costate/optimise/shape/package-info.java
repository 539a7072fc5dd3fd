/** Newton's method for free boundaries: a trust region among the displacements that normal forces give an elastic mesh. */
package org.costate.optimise.shape;
