package org.costate.precond.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.costate.comm.Communicator;
import org.costate.comm.Threads;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;
import org.costate.linalg.krylov.Convergence;
import org.costate.linalg.krylov.Gmres;
import org.costate.linalg.krylov.Minres;
import org.costate.linalg.sparse.DistributedMatrix;
import org.costate.precond.multilevel.Cube;
import org.costate.precond.multilevel.OperatorContract;
import org.costate.precond.multilevel.Physics;
import org.costate.precond.multilevel.Physics.Walls;
import org.costate.precond.multilevel.UnsuitableProblemException;
import org.costate.team.Settings;
import org.junit.jupiter.api.Test;

class StatePreconditionerTest {
    private static final Physics POISSON = Physics.scalar(2, 2, 1, 0, 0, Walls.ALL);
    private static final Physics STOKES = Physics.flow(2, 0, -1, Walls.ALL_BUT_OUTLET);
    private static final Physics OSEEN = Physics.flow(2, 40, -1, Walls.ALL_BUT_OUTLET);
    private static final Settings SCHWARZ = named("schwarz");
    private static final List<Physics> KINDS = List.of(
            Physics.scalar(1, 2, 1, 3, 0, Walls.ALL),
            Physics.scalar(1, 1, -1, 0, 0, Walls.NONE),
            Physics.scalar(2, 1, 1, 0, 0, Walls.ALL),
            Physics.scalar(2, 2, 1e-30, 0, 0, Walls.NONE),
            Physics.scalar(2, 2, 0, 0, 1, Walls.NONE),
            new Physics(2, 2, true, 1, 20, 1, 0, Walls.ALL_BUT_OUTLET),
            Physics.elastic(2, 2),
            Physics.elastic(3, 1),
            Physics.flow(2, 0, -1, Walls.ALL),
            Physics.flow(2, 10, 1, Walls.ALL_BUT_OUTLET),
            Physics.flow(3, 5, -1, Walls.ALL_BUT_OUTLET));

    @Property(tries = 60, seed = "11")
    void solvesTinyProblemsOfEveryKindWithAnExactTranspose(
            @ForAll @IntRange(max = 10) int kind,
            @ForAll @IntRange(min = 1, max = 3) int divisions,
            @ForAll @IntRange(min = 1, max = 5) int ranks,
            @ForAll @IntRange(max = 2) int overlap,
            @ForAll @IntRange(max = 1) int fill,
            @ForAll boolean oneLevel) {
        Settings settings = (oneLevel ? SCHWARZ : Settings.DEFAULT)
                .with(Settings.OVERLAP, overlap)
                .with(Settings.FILL, fill);
        assertThat(iterations(KINDS.get(kind), divisions, ranks, settings)).isLessThan(100);
    }

    @Test
    void scalarCountsDoNotDependOnTheMesh() {
        assertThat(iterations(POISSON, 64, 2, Settings.DEFAULT))
                .isLessThanOrEqualTo(iterations(POISSON, 16, 2, Settings.DEFAULT) + 1)
                .isLessThan(10);
    }

    @Test
    void elasticCountsDoNotDependOnTheMesh() {
        assertThat(iterations(Physics.elastic(2, 1), 160, 3, Settings.DEFAULT))
                .isLessThanOrEqualTo(iterations(Physics.elastic(2, 1), 24, 3, Settings.DEFAULT) + 2)
                .isLessThan(12);
        assertThat(iterations(Physics.elastic(3, 1), 18, 3, Settings.DEFAULT))
                .isLessThanOrEqualTo(iterations(Physics.elastic(3, 1), 6, 3, Settings.DEFAULT) + 2)
                .isLessThan(12);
    }

    @Test
    void flowCountsDoNotDependOnTheMesh() {
        assertThat(iterations(OSEEN, 72, 2, Settings.DEFAULT))
                .isLessThanOrEqualTo(iterations(OSEEN, 24, 2, Settings.DEFAULT) + 1)
                .isLessThan(12);
    }

    @Test
    void creepingFlowCountsDoNotDependOnTheNumberOfLevels() {
        assertThat(iterations(STOKES, 176, 2, Settings.DEFAULT))
                .isLessThanOrEqualTo(iterations(STOKES, 32, 2, Settings.DEFAULT) + 1);
    }

    @Test
    void factorsThatConvectionMakesUnstableAreMadeAgain() {
        assertThat(iterations(Physics.flow(2, 600, -1, Walls.ALL_BUT_OUTLET), 16, 2, Settings.DEFAULT))
                .isLessThan(40);
        assertThat(iterations(Physics.flow(3, 200, -1, Walls.ALL_BUT_OUTLET), 5, 2, Settings.DEFAULT))
                .isLessThan(40);
    }

    @Test
    void aNegativeReactionAtTheInflowLeavesTheCycleStable() {
        Threads.run(2, comm -> {
            Cube cube = new Cube(comm, Physics.flow(3, 200, -1, Walls.ALL_BUT_OUTLET), 5);
            double[] inflow = cube.layout.local(cube.byPosition(x -> x[0] < 0.25 ? 1 : 0));
            DistributedMatrix matrix = cube.matrix.plus(-1200, cube.mass().scaled(inflow, inflow));
            assertThat(plan(cube, named("multilevel").with(Settings.FILL, 0))
                            .factor(matrix, new double[matrix.rows()])
                            .stable())
                    .isTrue();
        });
    }

    @Test
    void countsHardlyDependOnThePartition() {
        assertThat(iterations(OSEEN, 24, 8, Settings.DEFAULT))
                .isLessThanOrEqualTo((int) Math.ceil(1.3 * iterations(OSEEN, 24, 2, Settings.DEFAULT)));
    }

    @Test
    void countsDoNotDependOnTheSignOrScaleOfAnEquation() {
        int usual = iterations(OSEEN, 16, 2, Settings.DEFAULT);
        for (double continuity : new double[] {1, -1e6, 1e-6}) {
            assertThat(iterations(Physics.flow(2, 40, continuity, Walls.ALL_BUT_OUTLET), 16, 2, Settings.DEFAULT))
                    .isLessThanOrEqualTo(usual + 2);
        }
    }

    @Test
    void fillAndOverlapHelpOneLevelSchwarz() {
        Settings filled = SCHWARZ.with(Settings.FILL, 3);
        int overlapping = iterations(POISSON, 16, 4, filled.with(Settings.OVERLAP, 2));
        assertThat(overlapping)
                .isLessThan(iterations(POISSON, 16, 4, filled.with(Settings.OVERLAP, 0)))
                .isLessThan(iterations(POISSON, 16, 4, SCHWARZ.with(Settings.OVERLAP, 2)));
    }

    @Test
    void enoughFillAndOverlapGiveTheInverseInSinglePrecision() {
        Threads.run(3, comm -> {
            Cube cube = new Cube(comm, Physics.flow(2, 0, 1, Walls.ALL_BUT_OUTLET), 3);
            double[] shift = Arrays.stream(cube.random(3)).map(Math::abs).toArray();
            LinearOperator inverse = plan(cube, SCHWARZ.with(Settings.FILL, 10).with(Settings.OVERLAP, 10))
                    .factor(cube.matrix, Vectors.scaled(1e-4, shift));
            double[] x = cube.random(1);
            double[] back = inverse.times(
                    cube.matrix.shifted(Vectors.scaled(1e-4, shift)).times(x));
            assertThat(Vectors.norm(comm, Vectors.plus(back, -1, x))).isLessThan(1e-4 * Vectors.norm(comm, x));
        });
    }

    @Test
    void anOperatorOutlivesLaterFactorisations() {
        Threads.run(2, comm -> {
            Cube cube = new Cube(comm, OSEEN, 16);
            StatePreconditioner plan = plan(cube, Settings.DEFAULT);
            double[] noShift = new double[cube.matrix.rows()];
            LinearOperator first = plan.factor(cube.matrix, noShift);
            double[] before = first.times(cube.random(1));
            LinearOperator ofDouble = plan.factor(cube.matrix.plus(3, cube.matrix), noShift);
            assertThat(ofDouble.times(cube.random(1))).isEqualTo(Vectors.scaled(0.25, before));
            assertThat(first.times(cube.random(1))).isEqualTo(before);
        });
    }

    @Test
    void aZeroMatrixGivesAFiniteOperator() {
        Threads.run(2, comm -> {
            Cube cube = new Cube(comm, Physics.scalar(2, 2, 0, 0, 0, Walls.ALL), 4);
            OperatorContract.check(comm, preconditioner(cube, Settings.DEFAULT), cube.random(1), cube.random(2));
        });
    }

    @Test
    void blockDiagonalSuitsMinresOnAnyMesh() {
        int[] counts = Arrays.stream(new int[] {6, 18})
                .map(divisions -> new Threads(2)
                        .call(comm -> {
                            Cube cube = new Cube(comm, STOKES, divisions);
                            LinearOperator preconditioner = preconditioner(cube, named("block-diagonal"));
                            double[] b = cube.random(1);
                            Convergence convergence = new Minres(comm, cube.matrix, preconditioner)
                                    .solve(b, new double[b.length], 1e-6, 100);
                            assertThat(convergence.reached()).isTrue();
                            return convergence.iterations();
                        })
                        .get(0))
                .toArray();
        assertThat((double) counts[1]).isLessThan(1.2 * counts[0]);
    }

    @Test
    void blockLuServesEitherSignAndAFloatingPressure() {
        assertThat(iterations(STOKES, 8, 3, named("block-lu"))).isLessThan(20);
        assertThat(iterations(new Physics(2, 2, true, -1, 0, 0, -1, Walls.ALL), 8, 1, named("block-lu")))
                .isLessThan(20);
    }

    @Test
    void blockPreconditionersRefuseOtherProblems() {
        assertThatThrownBy(() -> iterations(POISSON, 2, 2, named("block-lu")))
                .isInstanceOf(UnsuitableProblemException.class)
                .hasMessageContaining("not a saddle point");
        assertThatThrownBy(() -> iterations(OSEEN, 2, 2, named("block-diagonal")))
                .isInstanceOf(UnsuitableProblemException.class)
                .hasMessageContaining("not symmetric");
    }

    private static Settings named(String kind) {
        return Settings.DEFAULT.with(Settings.STATE_PRECONDITIONER, kind);
    }

    private static LinearOperator preconditioner(Cube cube, Settings settings) {
        return plan(cube, settings).factor(cube.matrix, new double[cube.matrix.rows()]);
    }

    private static StatePreconditioner plan(Cube cube, Settings settings) {
        return new StatePreconditioner(cube.structure, cube.pressureMass, PreconditionerOptions.of(settings));
    }

    /** GMRES iterations to 1e-8, for a preconditioner that keeps the contract. */
    private static int iterations(Physics physics, int divisions, int ranks, Settings settings) {
        return new Threads(ranks)
                .call(comm -> solve(comm, new Cube(comm, physics, divisions), settings))
                .get(0);
    }

    private static int solve(Communicator comm, Cube cube, Settings settings) {
        LinearOperator preconditioner = preconditioner(cube, settings);
        OperatorContract.check(comm, preconditioner, cube.random(1), cube.random(2));
        double[] b = cube.matrix.times(cube.random(1));
        Convergence convergence =
                new Gmres(comm, cube.matrix, preconditioner).solve(b, new double[b.length], 1e-8, 300);
        assertThat(convergence.reached()).as("%s", convergence).isTrue();
        return convergence.iterations();
    }
}
