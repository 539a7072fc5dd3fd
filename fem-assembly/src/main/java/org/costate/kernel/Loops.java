package org.costate.kernel;

import org.costate.form.Lookup;

/** What generated classes implement. It is public only because another class loader defines them. */
public interface Loops {
    void run(double[][] in, double[][] out, double[][] scratch, double[] constants, Lookup[] lookups, int count);
}
