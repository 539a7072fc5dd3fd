package org.costate.form;

import org.costate.input.Place;

/** A scalar taken at one point by {@code at}. The place is for saying that the point is outside the mesh. */
public record Probe(Scalar value, double[] point, Place place) {}
