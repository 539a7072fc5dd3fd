package org.costate.form;

/** What an expression stands for. */
sealed interface Value permits Tensor, Value.Integrals {
    /**
     * A sum of integrals.
     *
     * @param bare whether it is only measures, such as {@code dx + ds}, and so still waits for its integrand
     */
    record Integrals(Form form, boolean bare) implements Value {}
}
