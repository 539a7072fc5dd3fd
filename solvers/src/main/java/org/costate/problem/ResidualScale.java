package org.costate.problem;

/**
 * What a residual is compared with: the terms that cancel in it or, where those vanish too, the first nonzero residual.
 *
 * @param first that residual, or zero before one has been seen
 */
public record ResidualScale(double first) {
    public static final ResidualScale NEW = new ResidualScale(0);

    /** Terms this far below the first residual are on their way to vanishing. */
    private static final double FADING = 1e-4;

    public ResidualScale after(double residual) {
        return first > 0 || !Double.isFinite(residual) ? this : new ResidualScale(residual);
    }

    /** A size for weighing the residual against others, which varies continuously with the terms. */
    public double scale(double terms) {
        return Math.max(terms, FADING * first);
    }

    /** The residual as the tolerance sees it. */
    public double relative(double residual, double terms, double tolerance) {
        return residual == 0 ? 0 : residual / (terms <= tolerance * first ? first : scale(terms));
    }
}
