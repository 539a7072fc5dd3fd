/** A copy of a run's fields that is small whatever the mesh, made by the executors for the report to show. */
package org.costate.report.preview;
