package org.costate.form;

/** A comparison, or {@code inside}. It holds where {@code excess} is negative and, unless it is strict, where that is zero. */
public record Condition(Scalar excess, boolean strict) {}
