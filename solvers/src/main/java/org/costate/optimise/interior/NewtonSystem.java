package org.costate.optimise.interior;

import java.util.Arrays;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.costate.comm.Communicator;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;
import org.costate.optimise.quasinewton.FreeSet;
import org.costate.optimise.reduced.AugmentedLagrangianPoint;
import org.costate.problem.Constraint;
import org.costate.problem.ControlSpace;

/**
 * Newton's step on the conditions of optimality with s z = τ w. Eliminating the slacks and their multipliers leaves the reduced
 * Hessian plus Cᵀ Σ C, where C is the inequalities' Jacobian and Σ = z / s. Every method is collective.
 */
final class NewtonSystem {
    /** The share of the way to zero that a slack or a multiplier may go in one step. */
    private static final double TO_BOUNDARY = 0.995;

    /** A step aims at no less than this share of τ, since it can lower no product by more than it lowers a slack. */
    private static final double LEAST_CENTRING = 1 - TO_BOUNDARY;

    /** The correctors of Gondzio (1996): how much longer a step each aims at, and must gain, and how far products may stray. */
    private static final double AMBITION = 0.3;

    private static final double GAIN = AMBITION / 10;
    private static final double SPREAD = 10;
    private static final int MOST_CORRECTORS = 2;

    /** The products are as exact as the solves allow, since Σ magnifies their errors. */
    private static final double ACCURACY = 1e-12;

    /**
     * @param changes of the inequalities' values, to first order
     * @param multipliers those of the scalar constraints at its end
     * @param curvature pᵀ(H + Cᵀ Σ C) p
     * @param length the longest that keeps the slacks positive, up to 1
     * @param dualLength likewise for the multipliers
     */
    record Step(
            double[] control,
            double[] changes,
            double[] slacks,
            double[] duals,
            double[] multipliers,
            double curvature,
            double length,
            double dualLength) {}

    private final Communicator comm;
    private final PrimalDualPoint point;
    private final Inequalities inequalities;
    private final double[] residuals;
    private final double[] curvatures;
    private final double[] compliances;
    private final FreeSet free;
    private final Runnable curved;
    private final StepPreconditioners.Inverse preconditioner;
    private final ConjugateSubspace subspace;

    /**
     * @param full whether the Hessian has the second derivatives of the equations
     * @param damping a diagonal that is added to it
     */
    NewtonSystem(
            PrimalDualPoint point,
            double[] residuals,
            boolean full,
            double[] damping,
            double[] mass,
            StepPreconditioners preconditioners) {
        this.point = point;
        this.residuals = residuals;
        inequalities = point.inequalities();
        ControlSpace space = inequalities.space;
        comm = space.fields().comm();
        curvatures = Vectors.quotient(point.duals(), point.slacks());
        compliances = Arrays.stream(inequalities.scalars.sums(curvatures, 1))
                .map(sum -> 1 / sum)
                .toArray();
        Arrays.setAll(compliances, k -> inequalities.constraints.get(k).isEquation() ? 0 : compliances[k]);
        free = FreeSet.all(comm, space.size());
        IntStream.range(0, space.size()).forEach(i -> free.free()[i] = space.lower()[i] < space.upper()[i]);
        double[] diagonal =
                Vectors.plus(inequalities.bounds.sums(curvatures, 1), 1, inequalities.kinks.curvatures(curvatures));
        Vectors.add(diagonal, 1, damping);
        curved = inequalities.quadratic(point.duals(), curvatures, point.values());
        curved.run();
        AugmentedLagrangianPoint at = point.at();
        LinearOperator own =
                full ? at.adjoint().hessian(ACCURACY) : at.point().gaussNewtonHessian(at.multipliers(), ACCURACY);
        LinearOperator matrix = free.restrict(own.shifted(diagonal));
        preconditioner = preconditioners
        .new Inverse(new StepPreconditioners.NewtonMatrix(point, matrix, curvatures, diagonal, free, curved));
        subspace = new ConjugateSubspace(
                comm,
                matrix,
                preconditioner::apply,
                at.normals().stream().map(free::restrict).toList(),
                compliances,
                mass);
    }

    int iterations() {
        return subspace.iterations();
    }

    boolean indefinite() {
        return subspace.indefinite();
    }

    /**
     * The step of Mehrotra (1992). A first one, towards τ = 0, shows how far τ can fall and what the products of the changes are.
     *
     * @param least the lowest τ that is aimed at
     * @param enough tells when the residual of a linear solve is small enough
     */
    Step step(double least, Predicate<double[]> enough) {
        double tau = point.barrier();
        Step affine = towards(new double[inequalities.size()], enough);
        if (tau == 0 || indefinite()) {
            return affine;
        }
        double reached = point.barrier(j -> (point.slacks()[j] + affine.length * affine.slacks[j])
                * (point.duals()[j] + affine.dualLength * affine.duals[j]));
        double target = Math.min(tau, Math.max(least, tau * Math.max(LEAST_CENTRING, Math.pow(reached / tau, 3))));
        // The products of a step that was cut short overstate what the next one will have.
        double share = shorter(affine);
        double[] products = new double[inequalities.size()];
        Arrays.setAll(products, j -> target * inequalities.weights[j] - share * affine.slacks[j] * affine.duals[j]);
        Step best = towards(products, enough);
        for (int k = 0; k < MOST_CORRECTORS && shorter(best) < 1 - GAIN && !indefinite(); k++) {
            recentre(products, best, target);
            Step corrected = towards(products, enough);
            if (!(shorter(corrected) >= shorter(best) + GAIN)) {
                break;
            }
            best = corrected;
        }
        return best;
    }

    /** Aims back at the path those products that a longer step would carry far from it, since they are what limits the step. */
    private void recentre(double[] products, Step step, double target) {
        double length = Math.min(1, step.length + AMBITION);
        double dualLength = Math.min(1, step.dualLength + AMBITION);
        for (int j = 0; j < products.length; j++) {
            double central = target * inequalities.weights[j];
            double reached =
                    (point.slacks()[j] + length * step.slacks[j]) * (point.duals()[j] + dualLength * step.duals[j]);
            products[j] += Math.max(
                    -SPREAD * central, Math.min(SPREAD * central, Math.max(central / SPREAD, reached)) - reached);
        }
    }

    private static double shorter(Step step) {
        return Math.min(step.length, step.dualLength);
    }

    /** Whether a few iterations from a random right side meet negative curvature, as in {@link org.costate.optimise.SaddleSearch}. */
    boolean showsSaddle(double[] mass) {
        int before = iterations();
        subspace.solve(
                free.noise(mass, 0).get(),
                new double[compliances.length],
                residual -> iterations() >= before + ControlSpace.FEW);
        return indefinite();
    }

    /** The step to these products s z. */
    private Step towards(double[] products, Predicate<double[]> enough) {
        double[] forces = Vectors.quotient(products, point.slacks());
        Vectors.addProduct(forces, curvatures, residuals);
        double[] right = PrimalDualPoint.gradient(inequalities, point.at(), forces);
        right = Vectors.plus(
                Vectors.plus(right, 1, inequalities.bounds.sums(forces, -1)),
                1,
                inequalities.kinks.slopes(forces, curvatures));
        double[] wanted = inequalities.scalars.sums(forces, -1);
        for (int k = 0; k < wanted.length; k++) {
            Constraint limits = inequalities.constraints.get(k);
            wanted[k] = limits.isEquation()
                    ? limits.lower() - point.at().point().constraintValues()[k]
                    : -wanted[k] * compliances[k];
        }
        curved.run();
        ConjugateSubspace.Solution solution = subspace.solve(
                free.restrict(Vectors.scaled(-1, right)),
                wanted,
                residual -> preconditioner.exhausted() || enough.test(residual));
        double[] changes = inequalities.changes(point.at(), solution.step());
        inequalities.kinks.changes(solution.step(), forces, curvatures, changes);
        double[] slacks = Vectors.scaled(-1, Vectors.plus(residuals, 1, changes));
        double[] duals = Vectors.plus(forces, -1, point.duals());
        Vectors.addProduct(duals, curvatures, changes);
        double curvature = solution.curvature()
                + IntStream.range(0, inequalities.scalars.end())
                        .mapToDouble(j -> curvatures[j] * changes[j] * changes[j])
                        .sum();
        return new Step(
                solution.step(),
                changes,
                slacks,
                duals,
                solution.multipliers(),
                curvature,
                longest(point.slacks(), slacks),
                longest(point.duals(), duals));
    }

    /** It is NaN if a change is. */
    private double longest(double[] positive, double[] changes) {
        double fastest = TO_BOUNDARY;
        for (int j = 0; j < positive.length; j++) {
            fastest = Math.max(fastest, -changes[j] / positive[j]);
        }
        return comm.any(Double.isNaN(fastest)) ? Double.NaN : TO_BOUNDARY / comm.max(fastest);
    }
}
