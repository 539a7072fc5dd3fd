/** A primal-dual interior-point method in the space of the controls, for bounds, L1 costs and constraints at every point. */
package org.costate.optimise.interior;
