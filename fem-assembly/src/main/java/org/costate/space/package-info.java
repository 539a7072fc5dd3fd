/** Fields on one part of a mesh: their nodes, where they live, and the numbering of nodes as a vector. */
package org.costate.space;
