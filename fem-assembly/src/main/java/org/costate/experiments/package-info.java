/** Many experiments with shared controls as one reduced problem, spread over groups of ranks. */
package org.costate.experiments;
