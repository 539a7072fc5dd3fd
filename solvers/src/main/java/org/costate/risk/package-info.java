/** Measures of risk, which make one number of a value in each experiment, and their smooth stand-ins. */
package org.costate.risk;
