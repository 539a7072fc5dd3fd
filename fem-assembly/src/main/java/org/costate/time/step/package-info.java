/** One step of a time scheme: its difference formulas, the values imposed on it, and its equations solved. */
package org.costate.time.step;
