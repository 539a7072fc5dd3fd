/** Reads SU2's native mesh files. */
package org.costate.su2;
