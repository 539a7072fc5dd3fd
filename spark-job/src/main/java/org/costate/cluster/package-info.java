/** A team of ranks on Spark: the context, the checks before starting, the RDD of parts and its barrier stages. */
package org.costate.cluster;
