package org.costate.nonlinear;

import java.util.Optional;
import org.costate.linalg.Fields;
import org.costate.linalg.Matrix;
import org.costate.linalg.Vectors;
import org.costate.precond.Preconditioner;
import org.costate.problem.StateLinearisation;
import org.costate.team.Memory;
import org.jspecify.annotations.Nullable;

/**
 * Follows M du/ds = -c(u) towards a solution of c(u) = 0, by steps of backward Euler that are each solved by Newton's
 * method: the proximal point algorithm (Rockafellar, 1976). Where c is a time step and M its own inertia, the first of them
 * is a shorter time step. So it moves a front cell by cell, and passes a fold, such as an ignition, as the physics does.
 * {@link PseudoTime} is cheaper, but takes one Newton step for each of its own and must guess the fields' inertia.
 */
public final class Relaxation<P extends StateLinearisation> {
    /** A step in s that takes more of Newton's than this was too long, and one that takes half could be longer. */
    private static final int PATIENCE = 8;

    /** A shift below this share of the inertia changes little, and the equations themselves are tried. */
    private static final double NEGLIGIBLE = 0.05;

    /** States that need steps this much shorter than the inertia's own are running away. */
    private static final double RUNAWAY = 1e9;

    /** The path need not be accurate. */
    private static final NewtonOptions ON_THE_WAY = new NewtonOptions(1e-3, 1e-4, 0.25, 0, true);

    private static final NewtonOptions AT_THE_END = new NewtonOptions(1e-6, 1e-4, 0.25, 0, true);

    private final StateEquations<P> equations;
    private final double[] inertia;
    private final SolverWork work;
    private int spent;

    /** @param inertia the diagonal of M */
    public Relaxation(StateEquations<P> equations, double[] inertia, SolverWork work) {
        this.equations = equations;
        this.inertia = inertia;
        this.work = work;
    }

    /** Collective: states that solve the equations to six digits, if the path from these leads to any within so many of Newton's steps. */
    public Optional<double[]> from(double[] start, int budget) {
        double[] anchor = start;
        double rate = 3;
        while (spent < budget && rate < RUNAWAY) {
            int before = spent;
            Optional<double[]> found =
                    rate < NEGLIGIBLE ? solve(anchor, 0, AT_THE_END) : solve(anchor, rate, ON_THE_WAY);
            if (found.isPresent() && rate < NEGLIGIBLE) {
                return found;
            }
            anchor = found.orElse(anchor);
            rate *= found.isEmpty() ? 4 : spent - before <= PATIENCE / 2 ? 0.5 : 0.8;
        }
        return Optional.empty();
    }

    /** Newton's steps so far. */
    public int spent() {
        return spent;
    }

    private Optional<double[]> solve(double[] anchor, double rate, NewtonOptions options) {
        Shifted shifted = new Shifted(anchor, Vectors.scaled(rate, inertia));
        Shifted.Point first = shifted.at(shifted.anchor);
        StateSolver<Shifted.Point> solver = new StateSolver<>(
                shifted, first, JacobianSolver.at(equations.fields(), first, work), options, Memory.EMPTY);
        spent++;
        solver.solve(PATIENCE, progress -> spent++);
        return solver.converged() ? Optional.of(solver.point().state()) : Optional.empty();
    }

    /** c(u) + shift ∘ (u - anchor). */
    private final class Shifted implements StateEquations<Shifted.Point> {
        private final double[] anchor;
        private final double[] shift;

        Shifted(double[] anchor, double[] shift) {
            this.anchor = anchor;
            this.shift = shift;
        }

        @Override
        public Fields fields() {
            return equations.fields();
        }

        @Override
        public double[] mass() {
            return equations.mass();
        }

        @Override
        public double[] leastSizes() {
            return equations.leastSizes();
        }

        @Override
        public Point at(double[] state) {
            return new Point(equations.at(state));
        }

        final class Point implements StateLinearisation {
            private final P plain;
            private @Nullable Matrix jacobian;

            Point(P plain) {
                this.plain = plain;
            }

            @Override
            public double[] state() {
                return plain.state();
            }

            @Override
            public double[] residual() {
                return Vectors.plus(plain.residual(), 1, Vectors.product(shift, Vectors.plus(state(), -1, anchor)));
            }

            @Override
            public double[] residualMagnitudes() {
                return plain.residualMagnitudes();
            }

            @Override
            public Matrix stateJacobian() {
                if (jacobian == null) {
                    jacobian = plain.stateJacobian().shifted(shift);
                }
                return jacobian;
            }

            @Override
            public Preconditioner statePreconditioner(double[] more) {
                return plain.statePreconditioner(Vectors.plus(shift, 1, more));
            }
        }
    }
}
