package org.costate.steady;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import org.costate.comm.Communicator;
import org.costate.linalg.LinearOperator;

/**
 * For each floating mode, a uniform source σ in its equation and the condition that its mean is zero. The Jacobian
 * becomes [A m; mᵀ 0]. That is invertible if ψᵀm ≠ 0 for the null vector ψ of Aᵀ, which is constant for a conservative
 * mode and positive under convection. The sources follow the states on rank 0.
 */
public final class Border {
    private final Communicator comm;
    private final List<FloatingMode> modes;
    private final int inner;
    private final int size;

    /** {@code inner} is the number of states that this rank owns. */
    public Border(Communicator comm, List<FloatingMode> modes, int inner) {
        this.comm = comm;
        this.modes = modes;
        this.inner = inner;
        size = inner + (comm.rank() == 0 ? modes.size() : 0);
    }

    public List<FloatingMode> modes() {
        return modes;
    }

    double[] trim(double[] bordered) {
        return Arrays.copyOf(bordered, inner);
    }

    /** With zeros on the border. */
    public double[] pad(double[] plain) {
        return Arrays.copyOf(plain, size);
    }

    double[] join(double[] plain, double[] border) {
        double[] joined = pad(plain);
        System.arraycopy(border, 0, joined, inner, size - inner);
        return joined;
    }

    /** Collective: the border's entries, on every rank. */
    double[] sources(double[] bordered) {
        return comm.sum(Arrays.copyOfRange(bordered, inner, inner + modes.size()));
    }

    /** Collective: y += [0 m; mᵀ 0] x, which is symmetric. */
    void addProduct(double[] x, double[] y) {
        int count = modes.size();
        double[] sums = Arrays.copyOfRange(x, inner, inner + 2 * count);
        for (int j = 0; j < count; j++) {
            sums[count + j] = modes.get(j).integral(x);
        }
        comm.sum(sums);
        for (int j = 0; j < count; j++) {
            modes.get(j).addSource(sums[j], y);
        }
        for (int i = inner; i < size; i++) {
            y[i] += sums[count + i - inner];
        }
    }

    /** Collective: makes the product of the bordered matrix from that of A, which the first entries of y hold. */
    void completeProduct(double[] x, double[] y) {
        Arrays.fill(y, inner, size, 0);
        addProduct(x, y);
    }

    /** The same operator with rows of zeros for the border, and with such columns too if it is square in the states. */
    LinearOperator padded(LinearOperator operator, boolean square) {
        return LinearOperator.of(
                size,
                square ? size : operator.columns(),
                resized(operator::apply, operator.columns(), inner),
                resized(operator::applyTranspose, inner, operator.columns()));
    }

    public LinearOperator jacobian(LinearOperator plain) {
        return LinearOperator.of(
                size,
                size,
                resized(plain::apply, inner, inner).andThen(this::addProduct),
                resized(plain::applyTranspose, inner, inner).andThen(this::addProduct));
    }

    /**
     * From M, which nearly solves A y = r whenever 1ᵀr = 0. With V = 1ᵀm and Q = I - m 1ᵀ/V, the result is
     * [Qᵀ M Q, 1/V; 1ᵀ/V, 0], so its transpose has the same form with Mᵀ. Where ψ is not constant, Q is the wrong
     * projection by a matrix of rank one for each mode, which costs the Krylov method an iteration and no accuracy.
     */
    public LinearOperator preconditioner(LinearOperator plain) {
        return LinearOperator.of(size, size, projected(plain::apply), projected(plain::applyTranspose));
    }

    private BiConsumer<double[], double[]> projected(BiConsumer<double[], double[]> solve) {
        int count = modes.size();
        double[] consistent = new double[inner];
        double[] solution = new double[inner];
        return (x, y) -> {
            double[] sources = comm.sum(modes.stream()
                    .mapToDouble(mode -> mode.sum(x) / mode.volume())
                    .toArray());
            System.arraycopy(x, 0, consistent, 0, inner);
            for (int j = 0; j < count; j++) {
                modes.get(j).addSource(-sources[j], consistent);
            }
            solve.accept(consistent, solution);
            double[] lacking = Arrays.copyOfRange(x, inner, inner + count);
            for (int j = 0; j < count; j++) {
                lacking[j] -= modes.get(j).integral(solution);
            }
            comm.sum(lacking);
            System.arraycopy(solution, 0, y, 0, inner);
            for (int j = 0; j < count; j++) {
                modes.get(j).addConstant(lacking[j] / modes.get(j).volume(), y);
            }
            System.arraycopy(sources, 0, y, inner, size - inner);
        };
    }

    private static BiConsumer<double[], double[]> resized(BiConsumer<double[], double[]> action, int from, int to) {
        double[] argument = new double[from];
        double[] result = new double[to];
        return (x, y) -> {
            System.arraycopy(x, 0, argument, 0, from);
            action.accept(argument, result);
            System.arraycopy(result, 0, y, 0, to);
            Arrays.fill(y, to, y.length, 0);
        };
    }
}
