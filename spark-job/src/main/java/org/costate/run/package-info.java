/** A run: a loaded case on a Spark team, driven by a method, recorded in a directory, and restarted when it must be. */
package org.costate.run;
