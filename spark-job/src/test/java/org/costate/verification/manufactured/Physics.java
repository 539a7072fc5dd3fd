package org.costate.verification.manufactured;

import java.util.List;
import java.util.function.Function;

/**
 * Equations without dimensions, and without their data.
 *
 * @param fields the first is the one on which controls act
 * @param metres the length of a real body of this kind
 * @param strongData whether the exact fluxes are cubic at most, with continuous normal components. The data can then
 *     be sources and boundary fluxes, as a user gives them, since the quadrature integrates by parts exactly
 * @param time null for a steady problem
 */
record Physics(
        Grid grid, List<Field> fields, Form form, Response response, double metres, boolean strongData, Time time) {
    Physics(Grid grid, List<Field> fields, Form form, Response response, double metres, boolean strongData) {
        this(grid, fields, form, response, metres, strongData, null);
    }

    /** The integrand flux : grad v + source · v of one field's equation. Either is null where there is none. */
    record Balance(Term flux, Term source) {}

    interface Form {
        /** A balance for each field, given the fields by name and a factor on the material's coefficient. */
        List<Balance> at(Function<String, Term> field, Term material);
    }

    /**
     * Estimates that size the controls and the adjoint.
     *
     * @param stiffness a source of this size changes the first field by about 1 at most
     * @param peak the largest coefficient
     * @param curvature the size of the second derivatives, and 0 for linear equations
     * @param positive whether a positive source of that size is sure to raise the first field's mean markedly
     */
    record Response(double stiffness, double peak, double curvature, boolean positive) {}

    /** The first field's equation gains its time derivative, from {@code tau} = 0 to 1. */
    record Time(int steps, boolean midpoint, double seconds) {}
}
