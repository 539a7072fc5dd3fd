/** Which method each value of {@code solver.method} names. */
package org.costate.methods;
