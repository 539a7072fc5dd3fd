/** Checks derivatives by the order of their Taylor remainders. */
package org.costate.taylor;
