package org.costate.steady;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import org.costate.constraint.Unknowns;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;
import org.costate.problem.Hessian;
import org.costate.problem.HessianBlocks;

/** A sparse Hessian, plus the terms of low rank that functions of integrals add. */
final class LowRankHessian implements Hessian {
    private final Hessian sparse;
    private final Unknowns unknowns;
    private final double[][] nodal;
    private final List<BiConsumer<double[][], double[][]>> terms;
    private final boolean involvesControls;

    /**
     * @param nodal the point
     * @param terms see {@link IntegralGradients#curvature}
     * @param involvesControls whether a control changes any of their integrals or slopes, be it through a Dirichlet value
     */
    LowRankHessian(
            Hessian sparse,
            Unknowns unknowns,
            double[][] nodal,
            List<BiConsumer<double[][], double[][]>> terms,
            boolean involvesControls) {
        this.sparse = sparse;
        this.unknowns = unknowns;
        this.nodal = nodal;
        this.terms = terms;
        this.involvesControls = involvesControls;
    }

    @Override
    public LinearOperator stateState() {
        return plus(sparse.stateState(), this::statesByStates, this::statesByStates);
    }

    @Override
    public LinearOperator stateControl() {
        return involvesControls
                ? plus(
                        sparse.stateControl(),
                        d -> unknowns.states().sum(alongControls(d)),
                        u -> toControls(alongStates(u)))
                : sparse.stateControl();
    }

    @Override
    public LinearOperator controlControl() {
        UnaryOperator<double[]> product = d -> toControls(alongControls(d));
        return involvesControls ? plus(sparse.controlControl(), product, product) : sparse.controlControl();
    }

    @Override
    public void kktProduct(
            LinearOperator stateJacobian, double[] u, double[] multiplier, double[] adjoint, double[] equations) {
        sparse.kktProduct(stateJacobian, u, multiplier, adjoint, equations);
        // A border's entries may follow the states.
        double[] more = statesByStates(Arrays.copyOf(u, stateJacobian.rows()));
        Vectors.add(adjoint, 1, Arrays.copyOf(more, adjoint.length));
    }

    @Override
    public Optional<HessianBlocks> assembled() {
        return sparse.assembled();
    }

    private double[] statesByStates(double[] u) {
        return unknowns.states().sum(alongStates(u));
    }

    private double[][] alongStates(double[] u) {
        return times(unknowns.states().spread(u));
    }

    private double[][] alongControls(double[] d) {
        return times(unknowns.constraints().change(nodal, d));
    }

    private double[] toControls(double[][] sums) {
        return unknowns.constraints().pull(nodal, sums);
    }

    private double[][] times(double[][] change) {
        double[][] sums = unknowns.space().zeros();
        terms.forEach(term -> term.accept(change, sums));
        return sums;
    }

    private static LinearOperator plus(
            LinearOperator matrix, UnaryOperator<double[]> term, UnaryOperator<double[]> transposed) {
        return LinearOperator.of(
                matrix.rows(),
                matrix.columns(),
                (x, y) -> {
                    matrix.apply(x, y);
                    Vectors.add(y, 1, term.apply(x));
                },
                (x, y) -> {
                    matrix.applyTranspose(x, y);
                    Vectors.add(y, 1, transposed.apply(x));
                });
    }
}
