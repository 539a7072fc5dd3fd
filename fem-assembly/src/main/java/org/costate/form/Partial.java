package org.costate.form;

/** A first derivative by a slot. */
public record Partial(Slot slot, Scalar value) {}
