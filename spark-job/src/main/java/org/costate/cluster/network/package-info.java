/**
 * The connections of one team: from each executor to the driver for the roll call, and between executors for the ranks'
 * messages. It knows nothing of Spark, and reads only numbers and text from the wire.
 */
package org.costate.cluster.network;
