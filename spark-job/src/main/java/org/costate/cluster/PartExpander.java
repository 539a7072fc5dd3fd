package org.costate.cluster;

import java.io.Serializable;

/** Turns the small piece that the driver sends into the part that an executor keeps. */
@FunctionalInterface
public interface PartExpander<S, P> extends Serializable {
    P expand(S piece);
}
