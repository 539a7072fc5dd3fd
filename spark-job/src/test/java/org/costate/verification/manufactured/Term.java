package org.costate.verification.manufactured;

/**
 * An expression of the case file with its directional derivative, both as text. The derivative is taken here so that a
 * manufactured optimum owes nothing to the differentiation that it tests.
 *
 * @param tangent empty where it is zero
 */
record Term(String value, String tangent) {
    static final Term IDENTITY = of("I");

    static Term of(String constant) {
        return new Term("(" + constant + ")", "");
    }

    static Term of(double constant) {
        return of(Double.toString(constant));
    }

    Term plus(Term other) {
        return new Term("(" + value + " + " + other.value + ")", sum(tangent, other.tangent));
    }

    Term minus(Term other) {
        return plus(other.times(-1));
    }

    Term times(double factor) {
        return of(factor).times(this);
    }

    Term times(Term other) {
        return bilinear("(", "*", other);
    }

    Term dot(Term other) {
        return bilinear("dot(", ", ", other);
    }

    Term inner(Term other) {
        return bilinear("inner(", ", ", other);
    }

    /** In coordinates without dimensions. */
    Term grad() {
        return linear("length*grad");
    }

    Term div() {
        return linear("length*div");
    }

    /** In time without dimensions. */
    Term rate() {
        return linear("duration*dt");
    }

    Term sym() {
        return linear("sym");
    }

    Term trace() {
        return linear("tr");
    }

    Term transpose() {
        return linear("transpose");
    }

    Term exp() {
        Term exp = of("exp(" + value + ")");
        return chain(exp, exp.times(of(tangent)));
    }

    Term inverse() {
        Term inverse = of("inv(" + value + ")");
        return chain(inverse, inverse.times(of(tangent)).times(inverse).times(-1));
    }

    Term logDeterminant() {
        return chain(
                of("log(det(" + value + "))"),
                of("inv(" + value + ")").times(of(tangent)).trace());
    }

    private Term chain(Term result, Term derivative) {
        return new Term(result.value, tangent.isEmpty() ? "" : derivative.value);
    }

    private Term linear(String function) {
        return chain(of(function + "(" + value + ")"), of(function + "(" + tangent + ")"));
    }

    private Term bilinear(String opening, String between, Term other) {
        return new Term(
                opening + value + between + other.value + ")",
                sum(
                        tangent.isEmpty() ? "" : opening + tangent + between + other.value + ")",
                        other.tangent.isEmpty() ? "" : opening + value + between + other.tangent + ")"));
    }

    private static String sum(String a, String b) {
        return a.isEmpty() || b.isEmpty() ? a + b : "(" + a + " + " + b + ")";
    }
}
