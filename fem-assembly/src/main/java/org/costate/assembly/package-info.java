/** Integrals over one part of a mesh, as numbers, vectors and matrices, for any pointwise kernel. */
package org.costate.assembly;
