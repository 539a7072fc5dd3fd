/** Topology optimisation in a case: which fields are densities, when they call for their own method, and their surfaces. */
package org.costate.design;
