/** The mesh of a case with {@code [shape]}: which nodes may move, how the others follow, and how good its cells stay. */
package org.costate.shape;
