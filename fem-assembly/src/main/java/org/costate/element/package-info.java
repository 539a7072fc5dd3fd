/** One cell at a time: quadrature rules, Lagrange bases, and the map from a reference cell to a real one. */
package org.costate.element;
