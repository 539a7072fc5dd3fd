package org.costate.optimise.lnks;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.costate.comm.Communicator;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;
import org.costate.optimise.kkt.KktPoint;
import org.costate.problem.Constraint;
import org.costate.problem.Gradient;
import org.costate.problem.Hessian;
import org.costate.problem.Linearisation;
import org.costate.problem.ResidualScale;

/** Measures how far a point is from optimal, each residual beside the terms that cancel in it. */
final class OptimalityError {
    /** Terms that cancel inside a single sum count this much, which keeps the tolerance above their rounding errors. */
    private static final double INNER = 1e-3;

    /** The relative rounding error of a gradient such as u - data, with a margin. */
    private static final double ROUNDING = 1e-13;

    /** The relative residuals of one point. See {@link PointStatus}. */
    record Reading(
            double equations,
            double adjoint,
            double control,
            double constraints,
            double violation,
            double centring,
            Scales scales) {}

    private final double tolerance;
    private ResidualScale equations;
    private ResidualScale adjoint;
    private ResidualScale control;
    private double adjointFloor;
    private double controlFloor;

    OptimalityError(double tolerance, Map<String, Double> memory) {
        this.tolerance = tolerance;
        equations = new ResidualScale(memory.getOrDefault("first_state_residual", 0.0));
        adjoint = new ResidualScale(memory.getOrDefault("first_adjoint_residual", 0.0));
        control = new ResidualScale(memory.getOrDefault("first_control_residual", 0.0));
    }

    Map<String, Double> memory() {
        return Map.of(
                "first_state_residual", equations.first(),
                "first_adjoint_residual", adjoint.first(),
                "first_control_residual", control.first());
    }

    /** Takes over the first residual of a solve of the equations that came before. */
    void follow(ResidualScale earlier) {
        equations = equations.after(earlier.first());
    }

    /** Finds the least residuals that rounding allows where the objective's gradient is itself a difference, W u - b. */
    void calibrate(KktPoint point, Hessian hessian, LinearOperator stateInverse) {
        Linearisation at = point.linearisation();
        double[] pull = hessian.stateState().times(at.state());
        double[] pushed = at.controlJacobian().transposeTimes(stateInverse.transposeTimes(pull));
        double[] own = hessian.controlControl().times(at.control());
        adjointFloor = ROUNDING / tolerance * Vectors.norm(point.comm(), pull);
        controlFloor = ROUNDING / tolerance * (Scales.controlNorm(point, pushed) + Scales.controlNorm(point, own));
    }

    Reading read(KktPoint point, LinearOperator stateInverse, double tau) {
        Communicator comm = point.comm();
        Linearisation at = point.linearisation();
        Gradient objective = at.objectiveGradient();
        double stateNorm = Vectors.norm(comm, at.residual());
        double adjointNorm = Vectors.norm(comm, point.gradient().state());
        double controlNorm =
                Scales.controlNorm(point, projected(point, point.gradient().control()));
        equations = equations.after(stateNorm);
        adjoint = adjoint.after(adjointNorm);
        control = control.after(controlNorm);

        double adjointTerms = Math.max(adjointFloor, Vectors.norm(comm, objective.state()));
        double controlTerms = largest(
                controlFloor,
                Scales.controlNorm(point, objective.control()),
                Scales.controlNorm(point, at.controlJacobian().transposeTimes(point.multiplier())),
                INNER * Scales.controlNorm(point, at.controlJacobian().transposeTimes(scrambled(point))));
        double[] mu = point.constraintMultipliers();
        double[] stateForces = new double[mu.length];
        double[] controlForces = new double[mu.length];
        for (int k = 0; k < mu.length; k++) {
            stateForces[k] = Math.abs(mu[k])
                    * Vectors.norm(comm, at.constraintGradient(k).state());
            controlForces[k] = Math.abs(mu[k])
                    * Scales.controlNorm(point, at.constraintGradient(k).control());
            adjointTerms = Math.max(adjointTerms, stateForces[k]);
            controlTerms = Math.max(controlTerms, controlForces[k]);
        }

        List<Constraint> constraints = point.problem().constraints();
        double[] constraintScales = new double[mu.length];
        double violation = 0;
        double unmet = 0;
        for (int k = 0; k < mu.length; k++) {
            Constraint constraint = constraints.get(k);
            double value = at.constraintValues()[k];
            double nearest = constraint.project(value);
            constraintScales[k] = largest(
                    Math.abs(value), Math.abs(nearest), constraintTerms(point, at.constraintGradient(k), stateInverse));
            double scale = largest(Math.abs(nearest), INNER * constraintScales[k], Double.MIN_NORMAL);
            double slack = Math.abs((mu[k] > 0 ? constraint.upper() : constraint.lower()) - value) / scale;
            double force = Math.max(
                    adjoint.relative(stateForces[k], adjointTerms, tolerance),
                    control.relative(controlForces[k], controlTerms, tolerance));
            violation = Math.max(violation, Math.abs(value - nearest) / scale);
            unmet = Math.max(unmet, Math.min(slack, force));
        }
        double centring = Scales.controlNorm(
                point, projected(point, Vectors.scaled(-1, point.controls().gradient(tau))));
        return new Reading(
                equations.relative(stateNorm, at.residualScale(), tolerance),
                adjoint.relative(adjointNorm, adjointTerms, tolerance),
                control.relative(controlNorm, controlTerms, tolerance),
                Math.max(violation, unmet),
                violation,
                Math.max(unmet, control.relative(centring, controlTerms, tolerance)),
                new Scales(
                        adjoint.scale(adjointTerms),
                        control.scale(controlTerms),
                        equations.scale(at.residualScale()),
                        constraintScales));
    }

    /** A control gradient, fading as a control nears the bound that it is pushed towards (Coleman and Li, 1996). */
    private static double[] projected(KktPoint point, double[] whole) {
        double[] gradient = point.withoutHeld(whole.clone());
        double[] values = point.controls().values();
        double[][] limits = point.controls().limits();
        double size =
                point.comm().max(Arrays.stream(values).map(Math::abs).max().orElse(0));
        for (int i = 0; i < gradient.length; i++) {
            double room = point.controls().room(i, gradient[i]);
            double width = limits[1][i] - limits[0][i];
            double range = Double.isFinite(width) && size < INNER * width ? INNER * width : Math.min(width, size);
            gradient[i] *= room < range ? room / range : 1;
        }
        return gradient;
    }

    /** What a constraint sums, and how far it moves when the equations are off by their own size. */
    private double constraintTerms(KktPoint point, Gradient gradient, LinearOperator stateInverse) {
        Linearisation at = point.linearisation();
        double summed = magnitude(gradient.state(), at.state()) + magnitude(gradient.control(), at.control());
        double sensitivity = Vectors.norm(point.comm(), stateInverse.transposeTimes(gradient.state()));
        return Math.max(point.comm().sum(summed), INNER * sensitivity * equations.scale(at.residualScale()));
    }

    /** The multipliers with random signs: a product with them is about as large as the terms of one with λ. */
    private static double[] scrambled(KktPoint point) {
        SplittableRandom random = new SplittableRandom(point.comm().rank());
        return Arrays.stream(point.multiplier())
                .map(value -> random.nextBoolean() ? value : -value)
                .toArray();
    }

    private static double magnitude(double[] x, double[] y) {
        double sum = 0;
        for (int i = 0; i < x.length; i++) {
            sum += Math.abs(x[i] * y[i]);
        }
        return sum;
    }

    private static double largest(double... values) {
        return Arrays.stream(values).reduce(0, Math::max);
    }
}
