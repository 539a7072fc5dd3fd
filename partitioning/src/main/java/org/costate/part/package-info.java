/** One rank's share of a mesh: cut on the driver, then refined and numbered on its executor without communication. */
package org.costate.part;
