/** Distributed block-sparse matrices. Their rows and columns are points: one field at one node, wide or narrow. */
package org.costate.linalg.sparse;
