package org.costate.optimise.quasinewton;

import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.costate.comm.Communicator;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;
import org.costate.linalg.krylov.Lanczos;
import org.costate.problem.ControlSpace;
import org.costate.problem.Regularisation;

/**
 * B = R + diag(shift), positive definite among the free controls. The shift is a small share of R's diagonal, and the
 * Hessian's own curvature where that diagonal is zero, so B scales with the objective.
 */
record ShiftedRegularisation(Regularisation regularisation, double[] shift, FreeSet free, LinearOperator inverse) {
    /** So many unregularised controls are measured one by one, and more of them field by field. */
    private static final int FEW = 12;

    private static final int MOST_INCREASES = 12;

    static ShiftedRegularisation of(
            FreeSet free, Regularisation regularisation, ControlSpace space, LinearOperator hessian) {
        double[] mass = space.massDiagonal();
        double[] own = regularisation.diagonal();
        double[] scale = regularisation.shiftScale();

        double[] curvature = curvatureOfUnregularised(free, own, space, hessian);
        double share = Regularisation.negligibleShare(free.count());
        for (int increases = 0; increases < MOST_INCREASES; increases++, share *= 10) {
            double[] shift = new double[own.length];
            for (int i = 0; i < shift.length; i++) {
                shift[i] = share * Math.abs(scale[i]) + Math.max(0, -2 * own[i]) + Math.max(1, share) * curvature[i];
            }
            double[] diagonal = Vectors.plus(own, 1, shift);
            LinearOperator matrix = free.restrict(regularisation.matrix().shifted(shift));
            double[] reciprocal = reciprocal(free, diagonal);
            if (seemsDefinite(free, matrix, reciprocal, 20)) {
                LinearOperator inverse = regularisation.inverse(shift, free.free());
                // Negative eigenvalues near zero hide from the first test, and are the largest of the inverse.
                if (seemsDefinite(free, inverse, free.restrict(diagonal), 5)) {
                    return new ShiftedRegularisation(regularisation, shift, free, inverse);
                }
            }
        }
        // R is not finite. The caller finds that out from its own products, and needs only something harmless.
        return new ShiftedRegularisation(regularisation, mass, free, LinearOperator.diagonal(reciprocal(free, mass)));
    }

    LinearOperator matrix() {
        return free.restrict(regularisation.matrix().shifted(shift));
    }

    double[] diagonal() {
        return Vectors.plus(regularisation.diagonal(), 1, shift);
    }

    /** The same shift serves, since a principal submatrix of a definite matrix is definite. */
    ShiftedRegularisation within(FreeSet subset) {
        return new ShiftedRegularisation(regularisation, shift, subset, regularisation.inverse(shift, subset.free()));
    }

    private static boolean seemsDefinite(FreeSet free, LinearOperator operator, double[] scaling, int steps) {
        Supplier<double[]> starts = free.noise(reciprocal(free, scaling), 0);
        return new Lanczos(free.comm(), operator, LinearOperator.diagonal(scaling), starts)
                .matrixAfter(steps)
                .positiveDefinite();
    }

    private static double[] reciprocal(FreeSet free, double[] values) {
        return free.restrict(Arrays.stream(values).map(value -> 1 / value).toArray());
    }

    /** An estimate of the Hessian's diagonal where that of R is zero, and zero elsewhere. */
    private static double[] curvatureOfUnregularised(
            FreeSet free, double[] own, ControlSpace space, LinearOperator hessian) {
        double[] mass = space.massDiagonal();
        Communicator comm = free.comm();
        int[] bare = IntStream.range(0, own.length).filter(i -> own[i] == 0).toArray();
        int[] probed = Arrays.stream(bare).filter(i -> free.free()[i]).toArray();
        double[] counts = new double[comm.size()];
        counts[comm.rank()] = probed.length;
        double[] perMass = new double[own.length];
        if (Arrays.stream(comm.sum(counts)).sum() <= FEW) {
            for (int rank = 0; rank < counts.length; rank++) {
                for (int k = 0; k < counts[rank]; k++) {
                    int[] one = rank == comm.rank() ? new int[] {probed[k]} : new int[0];
                    measure(free, one, mass, hessian, perMass);
                }
            }
        } else {
            for (int f = 0; f < space.fields().count(); f++) {
                int field = f;
                int[] ofField = Arrays.stream(probed)
                        .filter(i -> space.fields().index()[i] == field)
                        .toArray();
                if (comm.any(ofField.length > 0)) {
                    measure(free, ofField, mass, hessian, perMass);
                }
            }
        }
        double largest = comm.max(Arrays.stream(perMass).max().orElse(0));
        double[] curvature = new double[own.length];
        for (int i : bare) {
            // Without any curvature there is no scale to find: the line search must find it.
            curvature[i] = mass[i] * (perMass[i] > 1e-24 * largest ? perMass[i] : largest > 0 ? largest : 1);
        }
        return curvature;
    }

    /** Stores |zᵀH z| / zᵀM z at some controls, for a random z on them. */
    private static void measure(FreeSet free, int[] controls, double[] mass, LinearOperator hessian, double[] into) {
        double[] noise = free.noise(reciprocal(free, mass), 1).get();
        double[] probe = new double[noise.length];
        double weight = 0;
        for (int i : controls) {
            probe[i] = noise[i];
            weight += mass[i] * noise[i] * noise[i];
        }
        double[] sums = free.comm().sum(new double[] {Vectors.localDot(probe, hessian.times(probe)), weight});
        double quotient = Math.abs(sums[0] / sums[1]);
        for (int i : controls) {
            into[i] = Double.isFinite(quotient) ? quotient : 0;
        }
    }
}
