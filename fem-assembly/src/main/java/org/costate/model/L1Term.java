package org.costate.model;

import org.costate.form.Form;
import org.costate.form.Scalar;
import org.costate.form.Slot;

/**
 * A term of the objective that is a weight times |control - centre|.
 *
 * @param centre known at the control's nodes
 * @param weight linear in the control, so that its derivative is the weight of each node
 * @param overTime whether it is integrated over time, and not taken once at the end
 */
public record L1Term(Slot control, Scalar centre, Form weight, boolean overTime) {}
