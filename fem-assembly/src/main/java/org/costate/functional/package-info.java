/** The objective, the constraints and the outputs: functions of integrals and of sensors' readings, steady or in time. */
package org.costate.functional;
