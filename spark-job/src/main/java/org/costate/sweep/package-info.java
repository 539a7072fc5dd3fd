/** Parameter studies: many runs of one case on one Spark context, each starting from its nearest finished neighbour. */
package org.costate.sweep;
