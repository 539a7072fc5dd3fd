package org.costate.verification.manufactured;

import java.util.List;

/**
 * A state without dimensions.
 *
 * @param exact in X, Y, Z and the time {@code tau}
 * @param tracked whether an objective asks for it, which it does not for a multiplier
 */
record Field(String name, int degree, boolean vector, boolean tracked, String exact, Boundary boundary, Si si) {
    /**
     * The conditions other than given fluxes.
     *
     * @param fixed the sides with Dirichlet values
     * @param penalty the factor that holds the value on the left, or 0
     * @param robin the coefficient of transfer on the right, or 0
     */
    record Boundary(List<String> fixed, double penalty, double robin) {
        static final Boundary NATURAL = fixed(List.of());

        static Boundary fixed(List<String> sides) {
            return new Boundary(sides, 0, 0);
        }

        /** The sides on which the value is given, in either way. */
        List<String> held() {
            return penalty > 0 ? List.of("left") : fixed;
        }
    }

    /**
     * Sizes in SI units.
     *
     * @param equation that of a source in the field's equation
     * @param offset the level about which the field varies, as a multiple of {@code value}
     */
    record Si(double value, double equation, double offset) {}
}
