package org.costate.form;

import java.util.Map;
import java.util.Optional;

/** What to write for names that people bring from other languages, where the nearest name would mislead. */
final class Spellings {
    private static final String LAPLACIAN = "dot(grad(u), grad(v)) for the weak form of minus the Laplacian";
    private static final Map<String, String> HERE = Map.ofEntries(
            Map.entry("e", "exp(a) for a power of Euler's number, or define e"),
            Map.entry("ln", "log(a)"),
            Map.entry("log10", "log(a)/log(10)"),
            Map.entry("pow", "a^b"),
            Map.entry("tan", "sin(a)/cos(a)"),
            Map.entry("sinh", "(exp(a) - exp(-a))/2"),
            Map.entry("cosh", "(exp(a) + exp(-a))/2"),
            Map.entry("sign", "where(a < 0, -1, 1)"),
            Map.entry("norm", "sqrt(dot(a, a))"),
            Map.entry("trace", "tr(A)"),
            Map.entry("if", "where(a < b, then, else)"),
            Map.entry("conditional", "where(a < b, then, else)"),
            Map.entry("as_vector", "[a, b]"),
            Map.entry("as_matrix", "[[a, b], [c, d]]"),
            Map.entry("Constant", "the number itself"),
            Map.entry("Identity", "I"),
            Map.entry("nabla_grad", "transpose(grad(u)); convection is grad(u)*u"),
            Map.entry("laplace", LAPLACIAN),
            Map.entry("laplacian", LAPLACIAN));

    private Spellings() {}

    static Optional<String> advice(String name) {
        return Optional.ofNullable(HERE.get(name)).map(here -> "unknown name \"" + name + "\": write " + here);
    }
}
