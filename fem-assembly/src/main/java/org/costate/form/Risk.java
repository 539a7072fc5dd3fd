package org.costate.form;

import org.costate.risk.RiskMeasure;
import org.jspecify.annotations.Nullable;

/**
 * A use of {@code sum}, {@code mean}, {@code variance}, {@code worst} or {@code cvar}. A slot of kind {@link Slot.Kind#RISK}
 * stands for it.
 *
 * @param of a function of one experiment's integrals, as {@link Scope#number} gives it
 * @param name that of the argument, if it is nothing but a name
 */
public record Risk(RiskMeasure measure, Scalar of, @Nullable String name) {}
