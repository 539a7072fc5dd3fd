package org.costate.linalg.krylov;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.costate.comm.Communicator;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;

/**
 * The Lanczos process for a symmetric A and a positive semidefinite preconditioner P, with full reorthogonalisation. It
 * builds Q and Z = P Q such that QᵀZ = I and ZᵀA Z is tridiagonal. An invariant subspace is left by a new start.
 */
public final class Lanczos {
    /** What is left of a vector after orthogonalisation is taken for rounding below this share of its norm. */
    private static final double ROUNDING = 1e-10;

    /** A space with this many dimensions for each step is far from being exhausted. */
    private static final double LARGE = 1000;

    private final Communicator comm;
    private final LinearOperator operator;
    private final LinearOperator preconditioner;
    private final Supplier<double[]> starts;
    private final List<double[]> duals = new ArrayList<>();
    private final List<double[]> primals = new ArrayList<>();
    private final List<Double> diagonal = new ArrayList<>();
    private final List<Double> offDiagonal = new ArrayList<>();

    /** How many of the first vectors are no longer held. */
    private int forgotten;

    /** Takes the first vector from {@code starts}, which gives a new random one at each call. */
    public Lanczos(
            Communicator comm, LinearOperator operator, LinearOperator preconditioner, Supplier<double[]> starts) {
        this.comm = comm;
        this.operator = operator;
        this.preconditioner = preconditioner;
        this.starts = starts;
        append(starts.get());
    }

    /** The products with A so far. */
    public int steps() {
        return diagonal.size();
    }

    /** Whether the vectors span the range of P, or a product was not finite. */
    public boolean exhausted() {
        return forgotten + primals.size() == steps();
    }

    /** Adds a row to the tridiagonal matrix, by one product with A. The process must not be exhausted. */
    public void step() {
        int last = steps();
        double[] vector = primals.get(last - forgotten);
        double[] product = operator.times(vector);
        diagonal.add(Vectors.dot(comm, product, vector));
        double coupling = append(product);
        offDiagonal.add(coupling);
        if (coupling == 0 && Double.isFinite(diagonal.get(last))) {
            append(starts.get());
        }
    }

    /** Steps until there have been this many products, or the process is exhausted. */
    public Lanczos upTo(int steps) {
        while (steps() < steps && !exhausted()) {
            step();
        }
        return this;
    }

    /**
     * The matrix after this many products, for the ends of the spectrum. Those need no reorthogonalisation unless the space
     * is nearly exhausted, so in a large one only the last two vectors are kept, and the process is of no further use.
     */
    public Tridiagonal matrixAfter(int steps) {
        boolean large = comm.sum(operator.rows()) > LARGE * steps;
        while (steps() < steps && !exhausted()) {
            step();
            for (; large && primals.size() > 2; forgotten++) {
                primals.remove(0);
                duals.remove(0);
            }
        }
        return matrix();
    }

    /** ZᵀA Z, with the coupling to the vector that comes next. */
    public Tridiagonal matrix() {
        return new Tridiagonal(
                diagonal.stream().mapToDouble(Double::doubleValue).toArray(),
                offDiagonal.stream().mapToDouble(Double::doubleValue).toArray());
    }

    /** The columns of Z: one more than the steps, unless the process is exhausted. */
    public List<double[]> primals() {
        return List.copyOf(primals);
    }

    /** The columns of Q. */
    public List<double[]> duals() {
        return List.copyOf(duals);
    }

    /** Makes the vector the next column of Q. Returns its norm after orthogonalisation, or zero if nothing is left. */
    private double append(double[] vector) {
        double removed = 0;
        for (int pass = 0; pass < 2; pass++) {
            // The first pass is the three-term recurrence; the second removes what rounding has let in.
            int from = pass == 0 ? Math.max(0, duals.size() - 2) : 0;
            removed += orthogonalise(vector, from);
        }
        double[] primal = preconditioner.times(vector);
        double square = Vectors.dot(comm, vector, primal);
        if (square < 1e-4 * removed) {
            orthogonalise(vector, 0);
            preconditioner.apply(vector, primal);
            square = Vectors.dot(comm, vector, primal);
        }
        if (!(square > ROUNDING * ROUNDING * removed) || Double.isInfinite(square)) {
            return 0;
        }
        double norm = Math.sqrt(square);
        Vectors.scale(vector, 1 / norm);
        Vectors.scale(primal, 1 / norm);
        duals.add(vector);
        primals.add(primal);
        return norm;
    }

    /** Returns the squared norm of what was removed. */
    private double orthogonalise(double[] vector, int from) {
        double[] shares = comm.sum(Columns.localDots(primals.subList(from, primals.size()), vector));
        Columns.add(vector, -1, duals.subList(from, duals.size()), shares);
        return Vectors.localDot(shares, shares);
    }
}
