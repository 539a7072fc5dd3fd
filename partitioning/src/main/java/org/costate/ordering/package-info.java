/** Orders of elimination that keep the factors of a sparse matrix small, and the trees that they give. */
package org.costate.ordering;
