/** Scalar expressions compiled to bytecode that evaluates them at a batch of points. */
package org.costate.kernel;
