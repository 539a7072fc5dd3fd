/** Which nodal values are unknown, and how the others follow from Dirichlet data and controls. */
package org.costate.constraint;
