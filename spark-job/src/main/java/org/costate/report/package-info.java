/**
 * The page {@code report.html} of a run or a sweep. Java only gathers data and scripts into one file; the scripts in
 * this package's resources draw it.
 */
package org.costate.report;
