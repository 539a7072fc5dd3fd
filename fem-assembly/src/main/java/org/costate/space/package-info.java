/** Fields on one part of a mesh: which nodes hold unknowns, and how unknowns become values at the nodes. */
package org.costate.space;
