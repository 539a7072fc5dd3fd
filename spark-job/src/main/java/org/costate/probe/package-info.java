/** Samples the fields of a run at any points, from the files that it wrote for ParaView. It needs no Spark. */
package org.costate.probe;
