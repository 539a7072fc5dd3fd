package org.costate.precond.state;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.costate.comm.Communicator;
import org.costate.comm.Threads;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;
import org.costate.linalg.krylov.Convergence;
import org.costate.linalg.krylov.Gmres;
import org.costate.linalg.sparse.DistributedMatrix;
import org.costate.precond.Preconditioner;
import org.costate.precond.PreconditionerKind;
import org.costate.precond.multilevel.Cube;
import org.costate.precond.multilevel.Physics;
import org.costate.precond.multilevel.Physics.Walls;
import org.costate.precond.multilevel.PositiveInverse;
import org.costate.precond.multilevel.Structure;
import org.costate.team.Settings;
import org.junit.jupiter.api.Test;

/** Neither units nor rows of very different sizes matter to a preconditioner. */
class ScalingTest {
    private record Sample(Physics physics, int divisions, PreconditionerKind kind) {}

    private static final Physics STOKES = Physics.flow(2, 0, -1, Walls.ALL);
    private static final List<Sample> SAMPLES = List.of(
            new Sample(Physics.scalar(2, 1, 1, 30, 0, Walls.ALL), 30, PreconditionerKind.MULTILEVEL),
            new Sample(Physics.scalar(2, 2, 1, 0, 0, Walls.NONE), 26, PreconditionerKind.MULTILEVEL),
            new Sample(STOKES, 16, PreconditionerKind.MULTILEVEL),
            new Sample(Physics.flow(2, 600, 1, Walls.ALL_BUT_OUTLET), 16, PreconditionerKind.MULTILEVEL),
            new Sample(Physics.flow(3, 20, -1, Walls.ALL_BUT_OUTLET), 3, PreconditionerKind.MULTILEVEL),
            new Sample(Physics.elastic(2, 1), 24, PreconditionerKind.MULTILEVEL),
            new Sample(Physics.elastic(3, 1), 6, PreconditionerKind.MULTILEVEL),
            new Sample(Physics.flow(2, 40, -1, Walls.ALL), 8, PreconditionerKind.SCHWARZ),
            new Sample(STOKES, 16, PreconditionerKind.EXACT_SUBDOMAINS),
            new Sample(Physics.elastic(2, 2), 18, PreconditionerKind.EXACT_SUBDOMAINS),
            new Sample(STOKES, 8, PreconditionerKind.DIRECT),
            new Sample(Physics.scalar(2, 2, 1, 0, -4000, Walls.ALL), 12, PreconditionerKind.DIRECT),
            new Sample(STOKES, 8, PreconditionerKind.BLOCK_LU),
            new Sample(STOKES, 8, PreconditionerKind.BLOCK_DIAGONAL));

    /** P(R A C) = C⁻¹ P(A) R⁻¹, to the single precision of incomplete factors. */
    @Property(tries = 50, seed = "5")
    void everyKindFollowsAScalingOfEquationsFieldsAndLengths(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Sample sample = SAMPLES.get(random.nextInt(SAMPLES.size()));
        double[] rows = random.doubles(2, -20, 20)
                .map(e -> Math.pow(10, e) * (random.nextBoolean() ? 1 : -1))
                .toArray();
        double[] columns = random.doubles(2, -20, 20).map(e -> Math.pow(10, e)).toArray();
        double length = Math.pow(10, random.nextInt(-1, 2) * 9);
        Threads.run(random.nextInt(1, 4), comm -> {
            Cube cube = new Cube(comm, sample.physics, sample.divisions);
            double[] r = cube.byField(rows);
            double[] c = cube.byField(columns);
            Preconditioner plain = factor(cube.structure, cube.pressureMass, cube.matrix, sample.kind);
            Preconditioner scaled = factor(
                    stretched(cube.structure, length),
                    cube.pressureMass.plus(length, cube.pressureMass),
                    cube.matrix.scaled(cube.layout.local(r), cube.layout.local(c)),
                    sample.kind);
            double[] b = cube.matrix.times(cube.random(1));
            double[] x = LinearOperator.diagonal(c)
                    .times(scaled.times(LinearOperator.diagonal(r).times(b)));
            // A definite preconditioner cannot follow the sign of the whole matrix.
            double sign = scaled.definite() ? Math.signum(rows[0]) : 1;
            assertClose(comm, Vectors.scaled(sign, x), plain.times(b), 1e-4);
            assertThat(scaled.stable()).isEqualTo(plain.stable());
        });
    }

    @Test
    void aPositiveInverseFollowsASymmetricScaling() {
        Threads.run(2, comm -> {
            Cube cube = new Cube(comm, STOKES, 28);
            double[] velocity = cube.layout.local(cube.byField(new double[] {1, 0}));
            DistributedMatrix matrix = cube.matrix.scaled(velocity, velocity).plus(1, cube.pressureMass);
            double[] d = cube.byField(new double[] {1e-9, 1e9});
            double[] noShift = new double[d.length];
            boolean[] free = new boolean[d.length];
            Arrays.fill(free, true);
            LinearOperator scaling = LinearOperator.diagonal(d);
            LinearOperator scaled = PositiveInverse.of(
                    matrix.scaled(cube.layout.local(d), cube.layout.local(d)), cube.structure, noShift, free);
            double[] b = matrix.times(cube.random(1));
            assertClose(
                    comm,
                    scaling.times(scaled.times(scaling.times(b))),
                    PositiveInverse.of(matrix, cube.structure, noShift, free).times(b),
                    1e-9);
        });
    }

    @Property(tries = 12, seed = "6")
    void aPenaltyServesAsWellAsElimination(
            @ForAll @IntRange(min = 1, max = 3) int decades,
            @ForAll @IntRange(min = 1, max = 2) int degree,
            @ForAll boolean elastic) {
        Physics free = new Physics(2, degree, elastic, 1, 0, 0, 0, Walls.NONE, elastic);
        Threads.run(2, comm -> {
            Cube held = new Cube(comm, new Physics(2, degree, elastic, 1, 0, 0, 0, Walls.INLET, elastic), 40);
            Cube cube = new Cube(comm, free, 40);
            double[] inlet = cube.layout.local(cube.byPosition(x -> x[0] == 0 ? Math.pow(1e5, decades) : 0));
            DistributedMatrix matrix = cube.matrix.plus(40 * 40, cube.mass().scaled(inlet, inlet));
            Structure structure = with(cube.structure, List.of(new Structure.Field(false, false, elastic)), 1);
            assertThat(iterations(cube, structure, matrix))
                    .isLessThanOrEqualTo(iterations(held, held.structure, held.matrix) + 2);
        });
    }

    @Property(tries = 8, seed = "7")
    void aJumpOfTheCoefficientCostsFewIterations(
            @ForAll @IntRange(min = -3, max = 3) int decades, @ForAll @IntRange(min = 1, max = 2) int degree) {
        Threads.run(2, comm -> {
            Cube cube = new Cube(comm, Physics.scalar(2, degree, 1, 0, 0, Walls.ALL), 40);
            DistributedMatrix matrix = cube.weighted(x -> x[0] + x[1] / 3 < 0.6 ? Math.pow(1e5, decades) : 1);
            assertThat(iterations(cube, cube.structure, matrix))
                    .isLessThanOrEqualTo(2 * iterations(cube, cube.structure, cube.matrix));
        });
    }

    /** GMRES on rows divided by their diagonals, whose solution must be right in every entry. */
    private static int iterations(Cube cube, Structure structure, DistributedMatrix matrix) {
        Communicator comm = cube.layout.comm();
        Preconditioner preconditioner = factor(structure, cube.pressureMass, matrix, PreconditionerKind.MULTILEVEL);
        assertThat(preconditioner.stable()).isTrue();
        double[] diagonal = matrix.diagonal();
        double[] ones = cube.layout.local(cube.byPosition(x -> 1));
        DistributedMatrix scaled = matrix.scaled(
                cube.layout.local(Arrays.stream(diagonal).map(d -> 1 / d).toArray()), ones);
        LinearOperator inverse = LinearOperator.symmetric(
                diagonal.length,
                (b, x) -> preconditioner.apply(LinearOperator.diagonal(diagonal).times(b), x));
        double[] solution = Vectors.plus(cube.random(1), 10, cube.byPosition(x -> 1 + x[0]));
        double[] x = new double[solution.length];
        Convergence convergence = new Gmres(comm, scaled, inverse).solve(scaled.times(solution), x, 1e-10, 100);
        assertClose(comm, x, solution, 1e-7);
        return convergence.iterations();
    }

    private static Preconditioner factor(
            Structure structure, DistributedMatrix mass, DistributedMatrix matrix, PreconditionerKind kind) {
        return new StatePreconditioner(
                        structure,
                        mass,
                        PreconditionerOptions.of(Settings.DEFAULT).choosing(kind))
                .factor(matrix, new double[matrix.rows()]);
    }

    private static Structure stretched(Structure structure, double length) {
        return with(structure, structure.fields(), length);
    }

    private static Structure with(Structure s, List<Structure.Field> fields, double length) {
        return new Structure(
                s.layout(),
                fields,
                s.field(),
                s.parentStart(),
                s.parents(),
                s.weights(),
                s.constants(),
                Vectors.scaled(length, s.positions()));
    }

    private static void assertClose(Communicator comm, double[] actual, double[] expected, double tolerance) {
        assertThat(Vectors.norm(comm, Vectors.plus(actual, -1, expected)))
                .isLessThan(tolerance * Vectors.norm(comm, expected));
    }
}
