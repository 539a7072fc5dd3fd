/** The speed of the inner loops, beside that of the machine's memory. */
package org.costate.benchmarks;
