package org.costate.problem;

/** The derivatives of one number by the states and by the controls. */
public record Gradient(double[] state, double[] control) {}
