/** A case without time, on one part of a mesh, as the problem that an optimiser sees. */
package org.costate.steady;
