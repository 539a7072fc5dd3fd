/** Controls as functions of time: their unknowns, their values at an instant, and matrices in space and time. */
package org.costate.time.control;
