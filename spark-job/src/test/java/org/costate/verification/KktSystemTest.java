package org.costate.verification;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.costate.comm.Communicator;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;
import org.costate.linalg.krylov.Convergence;
import org.costate.linalg.krylov.Gmres;
import org.costate.linalg.krylov.Monitor;
import org.costate.linalg.krylov.SymmetricQmr;
import org.costate.nonlinear.JacobianSolver;
import org.costate.nonlinear.SolverWork;
import org.costate.optimise.kkt.Barrier;
import org.costate.optimise.kkt.KktMatrix;
import org.costate.optimise.kkt.KktPoint;
import org.costate.optimise.kkt.KktVector;
import org.costate.optimise.kkt.SchurInverse;
import org.costate.optimise.quasinewton.FreeSet;
import org.costate.optimise.quasinewton.InverseHessian;
import org.costate.optimise.quasinewton.Pairs;
import org.costate.problem.ControlSpace;
import org.costate.problem.Iterate;
import org.costate.problem.Problem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The KKT matrix and its preconditioners, at the optimum of a flow. */
class KktSystemTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 5})
    void matrixAndPreconditionersAreSymmetricToRounding(int ranks) {
        for (String toml : new String[] {Cases.CHANNEL, Cases.CLOSED_CHANNEL}) {
            atOptimum(Posed.text(toml, ranks, "mesh.refine=1"), system -> {
                SchurInverse schur = system.approximate();
                assertThat(system.asymmetry(system.matrix::times)).isLessThan(1e-13);
                assertThat(system.asymmetry(schur::twoSolves)).isLessThan(1e-11);
                assertThat(system.asymmetry(r -> schur.fourSolves(system.matrix.hessian(), r)))
                        .isLessThan(1e-11);
            });
        }
    }

    /** Biros and Ghattas (2005), part I, section 3: the eigenvalues are 1 and those of B⁻¹ W_z, here 1/2. */
    @Test
    void exactSolvesLeaveOnlyTheSpectrumOfTheReducedHessian() {
        atOptimum(Posed.text(Cases.CHANNEL, 2, "mesh.box.cells=[4, 2]"), system -> {
            SchurInverse exact = system.exact(1);
            SchurInverse halved = system.exact(0.5);
            assertThat(system.annihilated(r -> exact.fourSolves(system.matrix.hessian(), r), 1))
                    .isLessThan(1e-7);
            assertThat(system.annihilated(r -> halved.fourSolves(system.matrix.hessian(), r), 1, 0.5))
                    .isLessThan(1e-7);
            assertThat(system.annihilated(exact::twoSolves, 1)).isGreaterThan(1e-2);
            assertThat(system.annihilated(exact::twoSolves, 1, 1, 1)).isLessThan(1e-6);
            assertThat(system.annihilated(halved::twoSolves, 1, 1, 0.5)).isLessThan(1e-6);
        });
    }

    @Test
    void qmrLeavesTheBreakdownWhereOnlyTheEquationsAreViolated() {
        atOptimum(Posed.text(Cases.CHANNEL, 2), system -> {
            KktVector zero = system.shape.scaled(0);
            double[] b = new KktVector(
                            zero.state(), zero.control(), system.noise(zero.state().length), zero.constraint())
                    .joined(system.comm);
            LinearOperator preconditioner = system.operator(system.approximate()::twoSolves);
            assertThat(Vectors.dot(system.comm, b, preconditioner.times(b))).isZero();
            double[] weights = new double[b.length];
            Arrays.fill(weights, 1);
            double[] x = new double[b.length];
            LinearOperator matrix = system.operator(system.matrix::times);
            Convergence convergence =
                    new SymmetricQmr(system.comm, matrix, preconditioner, weights).solve(b, x, 1e-8, 200, Monitor.NONE);
            assertThat(convergence.reached()).isTrue();
            assertThat(Vectors.norm(system.comm, Vectors.plus(b, -1, matrix.times(x))))
                    .isLessThan(2e-8 * Vectors.norm(system.comm, b));
        });
    }

    private static void atOptimum(Posed posed, Consumer<KktSystem> check) {
        posed.solved().ask(worker -> {
            check.accept(new KktSystem(worker.problem(), worker.iterate()));
            return true;
        });
    }

    private static final class KktSystem {
        final Communicator comm;
        final KktMatrix matrix;
        final KktVector shape;
        private final KktPoint point;
        private final Iterate iterate;
        private final JacobianSolver stateInverse;
        private final SplittableRandom random;

        KktSystem(Problem problem, Iterate iterate) {
            this.iterate = iterate;
            comm = problem.comm();
            random = new SplittableRandom(comm.rank());
            ControlSpace space = problem.controlSpace();
            double[] zeros = new double[problem.constraints().size()];
            point = new KktPoint(
                    problem,
                    problem.at(iterate.state(), iterate.control()),
                    iterate.multiplier(),
                    iterate.constraintMultipliers(),
                    Barrier.centred(space.lower(), space.upper(), space.massDiagonal(), iterate.control(), 0),
                    Barrier.centred(zeros, zeros, zeros, zeros, 0));
            matrix = KktMatrix.newton(point);
            shape = point.residual(0);
            stateInverse = JacobianSolver.at(problem, point.linearisation(), new SolverWork());
        }

        SchurInverse approximate() {
            LinearOperator hessian = matrix.reducedHessian(stateInverse.approximate());
            InverseHessian inverse = InverseHessian.of(
                            FreeSet.all(comm, hessian.rows()),
                            point.problem().controlSpace(),
                            point.linearisation().regularisation(),
                            hessian)
                    .deflate(hessian, 20)
                    .inverse();
            return new SchurInverse(point, stateInverse.approximate(), inverse.updated(Pairs.from(iterate.extras())));
        }

        /** With exact state solves, and a multiple of the exact inverse of the reduced Hessian. */
        SchurInverse exact(double multiple) {
            LinearOperator hessian = matrix.reducedHessian(stateInverse.within(1e-13));
            Gmres gmres = new Gmres(comm, hessian, LinearOperator.identity(hessian.rows()));
            return new SchurInverse(
                    point, stateInverse.within(1e-13), LinearOperator.symmetric(hessian.rows(), (b, x) -> {
                        gmres.solve(b, x, 1e-12, 100);
                        Vectors.scale(x, multiple);
                    }));
        }

        LinearOperator operator(UnaryOperator<KktVector> map) {
            return shape.operator(comm, map);
        }

        double asymmetry(UnaryOperator<KktVector> map) {
            double[] x = anyVector();
            double[] y = anyVector();
            double[] mapped = operator(map).times(x);
            return Math.abs(Vectors.dot(comm, mapped, y)
                            - Vectors.dot(comm, x, operator(map).times(y)))
                    / (Vectors.norm(comm, mapped) * Vectors.norm(comm, y));
        }

        /** How much of a random vector is left by the product of (P⁻¹K - root I) over the roots. */
        double annihilated(UnaryOperator<KktVector> preconditioner, double... roots) {
            double[] x = anyVector();
            double size = Vectors.norm(comm, x);
            for (double root : roots) {
                x = Vectors.plus(
                        operator(v -> preconditioner.apply(matrix.times(v))).times(x), -root, x);
            }
            return Vectors.norm(comm, x) / size;
        }

        double[] noise(int size) {
            return random.doubles(size, -1, 1).toArray();
        }

        private double[] anyVector() {
            double[] shared = comm.sum(noise(shape.constraint().length));
            int states = shape.state().length;
            return new KktVector(noise(states), noise(shape.control().length), noise(states), shared).joined(comm);
        }
    }
}
