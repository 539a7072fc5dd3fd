package org.costate.linalg;

/**
 * The size of each field of unknowns and of the terms in each row of their equations. Dividing by them leaves pure
 * numbers, so a change of any field's or equation's units changes no norm and no decision. Norms are collective.
 *
 * @param floors the least size that a field is taken to have: where it is zero, it is known only beside the others
 * @param terms (|A| sizes + the other terms) for each row, which is zero only where nothing acts at all
 */
public record Equilibration(Fields fields, double[] sizes, double[] floors, double[] terms) {
    /**
     * Collective.
     *
     * @param largest the largest magnitude in each field
     * @param others the magnitudes of each row's terms, as far as the matrix does not show them
     */
    public static Equilibration of(BlockRowSums matrix, double[] largest, double[] others) {
        return of(matrix, largest, others, Rounding.RESOLUTION);
    }

    /** The same, with floors that are this share of the size at which a field would rival the other terms. */
    public static Equilibration of(BlockRowSums matrix, double[] largest, double[] others, double share) {
        Fields fields = matrix.fields();
        double[] floors = matrix.balancingSizes(Vectors.plus(matrix.terms(largest), 1, others));
        int own = fields.count() - fields.auxiliary();
        for (int f = 0; f < floors.length; f++) {
            floors[f] *= f < own ? share : 0;
        }
        if (own < floors.length) {
            // An auxiliary unknown needs no digits of its own, and may stand beside a field that is itself at its
            // floor.
            double[] rivals =
                    matrix.balancingSizes(Vectors.plus(matrix.terms(Vectors.larger(largest, floors)), 1, others));
            System.arraycopy(rivals, own, floors, own, floors.length - own);
        }
        double[] sizes = Vectors.larger(largest, floors);
        return new Equilibration(fields, sizes, floors, Vectors.plus(matrix.terms(sizes), 1, others));
    }

    /** What each row is multiplied by. */
    public double[] weights() {
        double[] weights = new double[terms.length];
        for (int i = 0; i < weights.length; i++) {
            weights[i] = terms[i] == 0 ? 0 : 1 / terms[i];
        }
        return weights;
    }

    /** The largest residual of a row beside its terms (Oettli and Prager, 1964; Arioli, Demmel and Duff, 1989). */
    public double backwardError(double[] residual) {
        double largest = 0;
        for (int i = 0; i < terms.length; i++) {
            double share = Double.isFinite(terms[i]) ? Math.abs(residual[i]) / terms[i] : Double.NaN;
            largest = Math.max(largest, residual[i] == 0 ? 0 : Math.min(1, share));
        }
        return fields.comm().max(largest);
    }

    /** The Euclidean norm of a residual with each row over its terms. */
    public double residualNorm(double[] residual) {
        return Vectors.norm(fields.comm(), Vectors.product(weights(), residual));
    }

    /** The Euclidean norm of a change of the unknowns with each field over its size. */
    public double stepNorm(double[] step) {
        double sum = 0;
        for (int i = 0; i < step.length; i++) {
            double relative = step[i] == 0 ? 0 : step[i] / sizes[fields.index()[i]];
            sum += relative * relative;
        }
        return Math.sqrt(fields.comm().sum(sum));
    }

    /** The largest change of any field beside the given size of that field, or its floor. */
    public double relativeChange(double[] step, double[] beside) {
        return relativeChange(step, beside, 1);
    }

    /** The same with a share of the floors, but for those of auxiliary fields. */
    public double relativeChange(double[] step, double[] beside, double share) {
        double[] changes = fields.largest(step);
        double largest = 0;
        for (int f = 0; f < changes.length; f++) {
            double floor = floors[f] * (f < changes.length - fields.auxiliary() ? share : 1);
            double size = Math.max(changes[f], Math.max(beside[f], floor));
            largest = Math.max(largest, changes[f] == 0 ? 0 : changes[f] / size);
        }
        return largest;
    }
}
