/** Passes over all the steps, forwards and backwards, within a budget of memory. */
package org.costate.time.sweep;
