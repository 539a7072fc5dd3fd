/** The full-space methods: one globalised Lagrange-Newton loop, with a choice of search directions. */
package org.costate.optimise.lnks;
