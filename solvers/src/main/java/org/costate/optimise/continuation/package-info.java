/** Reaches a hard problem through easier ones. */
package org.costate.optimise.continuation;
