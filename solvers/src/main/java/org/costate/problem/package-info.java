/** What an optimiser knows of a problem: minimise f(u, d) subject to c(u, d) = 0, bounds on d and a few constraints g(u, d). */
package org.costate.problem;
