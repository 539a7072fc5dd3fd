package org.costate.kernel;

import java.util.List;
import org.costate.form.Lookup;

/** The bodies of the classes to run in turn, and what they need. The constants are data, so that code can be reused. */
record Program(List<String> classes, double[] constants, Lookup[] lookups, int scratchRows) {}
