/** Cuts a graph into parts of equal weight with few edges between them. Knows nothing of meshes. */
package org.costate.partition;
