/** The run directory: what each of its files holds, and the order of writing that lets a killed run go on. */
package org.costate.results;
