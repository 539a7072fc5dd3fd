package org.costate.form;

/** A second derivative by two slots. */
public record SecondPartial(Slot row, Slot column, Scalar value) {}
