/** How certain a solution is: the Laplace approximation of the posterior of an inverse problem. */
package org.costate.uncertainty;
