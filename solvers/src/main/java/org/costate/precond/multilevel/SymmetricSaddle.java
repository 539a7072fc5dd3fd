package org.costate.precond.multilevel;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.costate.comm.Communicator;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;
import org.costate.linalg.krylov.Definite;
import org.costate.linalg.sparse.DistributedMatrix;
import org.costate.linalg.sparse.Layout;

/**
 * The two preconditioners of Biros and Ghattas (2005, part 1, section 4.2) for [V Bᵀ; B 0] with a definite V. The Schur
 * complement S = B V⁻¹ Bᵀ resembles the multipliers' mass matrix M.
 *
 * @param factored false for diag(V⁻¹, M⁻¹), which is positive definite and suits MINRES; true for the block LU
 *     factorisation, with a few two-step iterations for S
 */
record SymmetricSaddle(Structure structure, DistributedMatrix multiplierMass, boolean factored)
        implements StatePreconditioner {
    private static final double ROUNDING = 1e-10;
    /** Eigenvalues of M⁻¹ S further below the greatest, such as a floating field's zero, are left to the Krylov method. */
    private static final double SCHUR_RATIO = 40;

    private static final double SCHUR_ACCURACY = 0.25;

    @Override
    public LinearOperator factor(DistributedMatrix jacobian, double[] shift) {
        boolean[] multipliers = entries(true);
        boolean[] primal = entries(false);
        double sign = requireSymmetricSaddle(jacobian, shift, multipliers);
        DistributedMatrix positive = jacobian.plus(sign - 1, jacobian);
        LinearOperator velocity = PositiveInverse.of(positive, structure, Vectors.scaled(sign, shift), primal);
        LinearOperator mass = PositiveInverse.of(multiplierMass, structure, new double[shift.length], multipliers);
        // Both inverses ignore, and return zero for, the other's entries. So the whole matrix can stand for B and for
        // Bᵀ.
        LinearOperator schur =
                LinearOperator.symmetric(shift.length, (p, y) -> positive.apply(velocity.times(positive.times(p)), y));
        Spectrum found = Spectrum.of(structure.layout().comm(), schur, mass, 12);
        if (!factored) {
            return new Definite(LinearOperator.symmetric(shift.length, (b, x) -> {
                velocity.apply(b, x);
                Vectors.add(x, 1 / found.greatest(), mass.times(b));
            }));
        }
        Spectrum spectrum = new Spectrum(Math.max(found.least(), found.greatest() / SCHUR_RATIO), found.greatest());
        LinearOperator schurInverse = spectrum.chebyshev(schur, mass, spectrum.steps(SCHUR_ACCURACY));
        return LinearOperator.symmetric(shift.length, (b, x) -> {
            double[] p = schurInverse.times(Vectors.plus(positive.times(velocity.times(b)), -1, b));
            velocity.apply(Vectors.plus(b, -1, positive.times(p)), x);
            Vectors.add(x, 1, p);
            Vectors.scale(x, sign);
        });
    }

    private boolean[] entries(boolean ofMultipliers) {
        Layout layout = structure.layout();
        boolean[] chosen = new boolean[layout.ownedEntries()];
        for (int point = 0; point < layout.ownedPoints(); point++) {
            boolean multiplier =
                    structure.fields().get(structure.field()[point]).multiplier();
            Arrays.fill(chosen, layout.offset(point), layout.offset(point + 1), multiplier == ofMultipliers);
        }
        return chosen;
    }

    /** Returns the sign of V. */
    private double requireSymmetricSaddle(DistributedMatrix jacobian, double[] shift, boolean[] multipliers) {
        Communicator comm = structure.layout().comm();
        if (structure.fields().stream()
                        .map(Structure.Field::multiplier)
                        .distinct()
                        .count()
                < 2) {
            throw refusal("these equations are not a saddle point");
        }
        double[] x =
                new SplittableRandom(comm.rank()).doubles(shift.length, -1, 1).toArray();
        double[] product = jacobian.times(x);
        if (Vectors.norm(comm, Vectors.plus(product, -1, jacobian.transposeTimes(x)))
                > ROUNDING * Vectors.norm(comm, product)) {
            throw refusal("the Jacobian of these equations is not symmetric");
        }
        double[] diagonal = jacobian.diagonal();
        double[] seen = new double[2];
        for (int i = 0; i < diagonal.length; i++) {
            if (!multipliers[i]) {
                seen[diagonal[i] < 0 ? 0 : 1] = 1;
            }
        }
        comm.max(seen);
        if (seen[0] > 0 && seen[1] > 0) {
            throw refusal("the leading block of these equations is indefinite");
        }
        return seen[0] > 0 ? -1 : 1;
    }

    private UnsuitableProblemException refusal(String cause) {
        return new UnsuitableProblemException("solver.state_preconditioner = \""
                + (factored ? "block-lu" : "block-diagonal")
                + "\" needs a symmetric saddle point such as Stokes flow, and " + cause + ": use \"multilevel\"");
    }
}
