package org.costate.precond.multilevel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import org.costate.comm.Threads;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;
import org.costate.precond.multilevel.Physics.Walls;
import org.junit.jupiter.api.Test;

class PositiveInverseTest {
    @Test
    void invertsMassMatrices() {
        check(Physics.scalar(2, 1, 0, 0, 1e-9, Walls.NONE), 12, 3, 0, 1);
        check(new Physics(3, 2, true, 0, 0, 1, 0, Walls.NONE), 2, 2, 0, 1);
    }

    @Test
    void invertsLaplaciansOnAnyMesh() {
        check(Physics.scalar(2, 2, 1, 0, 0, Walls.ALL), 8, 1, 0, 1);
        check(Physics.scalar(2, 2, 1, 0, 0, Walls.ALL), 48, 3, 0, 1);
        check(Physics.scalar(1, 1, 1, 0, 0, Walls.NONE), 3000, 2, 1e-6, 1);
    }

    @Test
    void keepsToTheFreeEntries() {
        check(Physics.scalar(2, 1, 1, 0, 1, Walls.NONE), 40, 3, 0, 0.97);
        check(Physics.scalar(2, 2, 0, 0, 1, Walls.NONE), 6, 2, 0, 0.5);
        check(Physics.scalar(2, 1, 1, 0, 1, Walls.NONE), 3, 2, 0, 0);
    }

    @Test
    void servesMoreRanksThanEntries() {
        check(Physics.scalar(1, 1, 1, 0, 0, Walls.ALL), 2, 4, 1, 1);
    }

    /** The iteration with the inverse must cut the energy norm of even its worst error to a tenth. */
    private static void check(Physics physics, int divisions, int ranks, double shift, double freeShare) {
        Threads.run(ranks, comm -> {
            Cube cube = new Cube(comm, physics, divisions);
            double[] shifts = new double[cube.matrix.rows()];
            Arrays.fill(shifts, shift);
            double[] error = cube.random(1);
            boolean[] free = new boolean[error.length];
            for (int i = 0; i < free.length; i++) {
                free[i] = Math.abs(1000 * error[i]) % 1 < freeShare;
                error[i] = free[i] ? error[i] : 0;
            }
            LinearOperator inverse = PositiveInverse.of(cube.matrix, cube.structure, shifts, free);
            OperatorContract.check(comm, inverse, cube.random(2), cube.random(3));
            LinearOperator matrix = cube.matrix.shifted(shifts);
            for (int step = 0; step < 6; step++) {
                double before = Vectors.dot(comm, error, matrix.times(error));
                Vectors.add(error, -1, inverse.times(matrix.times(error)));
                assertThat(Vectors.dot(comm, error, matrix.times(error))).isLessThanOrEqualTo(0.01 * before);
            }
            for (int i = 0; i < free.length; i++) {
                assertThat(free[i] || error[i] == 0).isTrue();
            }
        });
    }
}
