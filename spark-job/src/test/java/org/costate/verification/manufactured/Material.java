package org.costate.verification.manufactured;

/**
 * A coefficient that is constant in each cell, and at most 1.
 *
 * @param least its smallest value
 * @param potential a function of X from 0 to 1 whose flux is the same in all layers, and X itself without layers
 * @param inclusion whether it jumps in the other directions too
 */
record Material(Term value, double least, String potential, boolean inclusion) {
    static final Material UNIFORM = new Material(Term.of(1), 1, "X", false);

    /** Two layers, or a block in a matrix. Either part may be the stiff one. */
    static Material jumping(Sampler sampler, Grid grid, double most) {
        boolean inclusion = sampler.chance(0.5);
        double least = 1 / sampler.note(inclusion ? "inclusion" : "layers", sampler.ratio(most, 1));
        double inner = sampler.chance(0.5) ? 1 : least;
        double outer = least / inner;
        if (inclusion) {
            String value = Double.toString(inner);
            for (int i = 0; i < grid.dimension(); i++) {
                double from = grid.face(i, 0.25);
                double to = Math.max(
                        grid.face(i, 0.75), from + grid.size(i) / grid.cells().get(i));
                value = "where(abs(%s - %s) < %s, %s, %s)"
                        .formatted(Grid.AXES.get(i), (from + to) / 2, (to - from) / 2, value, outer);
            }
            return new Material(Term.of(value), least, "X", true);
        }
        double face = grid.face(0, sampler.uniform(0.3, 0.7));
        double resistance = face / inner + (1 - face) / outer;
        return new Material(
                Term.of("where(X < %s, %s, %s)".formatted(face, inner, outer)),
                least,
                "((min(X, %s)/%s + max(X - %s, 0)/%s)/%s)".formatted(face, inner, face, outer, resistance),
                false);
    }

    static Material sometimesJumping(Sampler sampler, Grid grid, double most) {
        return sampler.chance(0.35) ? jumping(sampler, grid, most) : UNIFORM;
    }

    boolean uniform() {
        return least == 1;
    }
}
