/** Krylov methods, each written once for any number of ranks. */
package org.costate.linalg.krylov;
