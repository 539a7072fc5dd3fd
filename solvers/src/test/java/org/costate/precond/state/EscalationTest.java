package org.costate.precond.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.costate.comm.Threads;
import org.costate.linalg.direct.SparseLu;
import org.costate.linalg.krylov.Convergence;
import org.costate.linalg.krylov.Gmres;
import org.costate.precond.Preconditioner;
import org.costate.precond.PreconditionerKind;
import org.costate.precond.multilevel.Cube;
import org.costate.precond.multilevel.ExactSubdomains;
import org.costate.precond.multilevel.FinestLevel;
import org.costate.precond.multilevel.OperatorContract;
import org.costate.precond.multilevel.Physics;
import org.costate.precond.multilevel.Physics.Walls;
import org.costate.precond.multilevel.UnsuitableProblemException;
import org.costate.team.Settings;
import org.junit.jupiter.api.Test;

/** The stronger kinds, and the way from one kind to the next. */
class EscalationTest {
    private static final PreconditionerOptions AUTOMATIC = PreconditionerOptions.of(Settings.DEFAULT);
    private static final Physics POISSON = Physics.scalar(2, 2, 1, 0, 0, Walls.ALL);
    private static final Physics HELMHOLTZ = Physics.scalar(2, 2, 1, 0, -4000, Walls.ALL);
    private static final List<Physics> KINDS = List.of(
            Physics.scalar(2, 2, 1, 0, 0, Walls.NONE),
            Physics.scalar(2, 1, -1e-9, 0, 0, Walls.NONE),
            Physics.elastic(2, 2),
            Physics.flow(2, 0, -1, Walls.ALL),
            Physics.flow(2, 300, 1e9, Walls.ALL_BUT_OUTLET));

    @Property(tries = 25, seed = "3")
    void theStrongKindsSolveEveryKindOfProblem(
            @ForAll @IntRange(max = 4) int kind,
            @ForAll @IntRange(min = 1, max = 30) int divisions,
            @ForAll @IntRange(min = 1, max = 4) int ranks) {
        Threads.run(ranks, comm -> {
            Cube cube = new Cube(comm, KINDS.get(kind), divisions + 1);
            Preconditioner direct = factor(cube, AUTOMATIC.choosing(PreconditionerKind.DIRECT));
            assertThat(direct.stable()).isTrue();
            assertThat(iterations(cube, direct)).isLessThanOrEqualTo(2);
            assertThat(iterations(cube, factor(cube, AUTOMATIC.choosing(PreconditionerKind.EXACT_SUBDOMAINS))))
                    .isLessThan(20);
        });
    }

    @Test
    void anUnstableCycleSaysSoAndGivesWayToTheLu() {
        Threads.run(3, comm -> {
            Cube cube = new Cube(comm, HELMHOLTZ, 32);
            StatePreconditioner plan = new StatePreconditioner(cube.structure, cube.pressureMass, AUTOMATIC);
            Preconditioner first = plan.factor(cube.matrix, new double[cube.matrix.rows()]);
            assertThat(first.kind()).isEqualTo(PreconditionerKind.MULTILEVEL);
            assertThat(first.stable()).isFalse();
            assertThat(first.strongerCost()).isBetween(1.0, 100.0);

            Preconditioner direct = first.stronger().orElseThrow();
            assertThat(direct.kind()).isEqualTo(PreconditionerKind.DIRECT);
            assertThat(iterations(cube, direct)).isLessThanOrEqualTo(2);
            assertThat(direct.stronger()).isEmpty();
            assertThat(direct.strongerCost()).isInfinite();
            assertThat(plan.updated(first)).isSameAs(direct);
            assertThat(plan.factor(cube.matrix, new double[cube.matrix.rows()]).kind())
                    .isEqualTo(PreconditionerKind.DIRECT);
        });
    }

    @Test
    void aDearReplacementOfAnUnstableCycleServesOneMatrix() {
        Threads.run(1, comm -> {
            Cube cube = new Cube(comm, Physics.scalar(3, 1, 1, 0, 0, Walls.ALL), 26);
            StatePreconditioner plan = new StatePreconditioner(
                    cube.structure,
                    cube.pressureMass,
                    PreconditionerOptions.of(Settings.DEFAULT.with(Settings.FILL, 0)));
            Preconditioner unstable = plan.factor(cube.matrix, cube.byPosition(x -> -0.05));
            assertThat(unstable.stable()).isFalse();
            assertThat(unstable.strongerCost()).isGreaterThan(100);
            assertThat(unstable.stronger().map(Preconditioner::kind)).contains(PreconditionerKind.DIRECT);
            assertThat(plan.factor(cube.matrix, cube.byPosition(x -> 0)).kind())
                    .isEqualTo(PreconditionerKind.MULTILEVEL);
        });
    }

    @Test
    void onlyKindsThatFitInMemoryAreOffered() {
        int ranks = 8;
        Threads.run(ranks, comm -> {
            Cube cube = new Cube(comm, Physics.elastic(3, 1), 12);
            double lu = (double) SparseLu.analyse(cube.matrix.pattern()).bytes();
            double subdomains = new ExactSubdomains(
                            new FinestLevel(cube.structure, cube.pressureMass.pattern(), 1), cube.matrix.pattern())
                    .cost()
                    .bytes();
            assertThat(subdomains).isLessThan(lu);
            double heapPerByte = ranks / PreconditionerOptions.HEAP_SHARE;
            assertThat(kinds(cube, AUTOMATIC.withHeap(heapPerByte * subdomains / 2)))
                    .containsExactly(PreconditionerKind.MULTILEVEL);
            assertThat(kinds(cube, AUTOMATIC.withHeap(heapPerByte * (subdomains + lu) / 2)))
                    .containsExactly(PreconditionerKind.MULTILEVEL, PreconditionerKind.EXACT_SUBDOMAINS);
            assertThat(kinds(cube, AUTOMATIC.withHeap(heapPerByte * 2 * lu))).endsWith(PreconditionerKind.DIRECT);
        });
    }

    @Test
    void theUsersChoiceStands() {
        Threads.run(2, comm -> {
            Cube cube = new Cube(comm, POISSON, 4);
            for (String word : Settings.STATE_PRECONDITIONER.words()) {
                PreconditionerOptions options =
                        PreconditionerOptions.of(Settings.DEFAULT.with(Settings.STATE_PRECONDITIONER, word));
                assertThat(options.chosen().map(PreconditionerKind::label)).contains(word);
            }
            assertThat(kinds(cube, AUTOMATIC.choosing(PreconditionerKind.MULTILEVEL)))
                    .containsExactly(PreconditionerKind.MULTILEVEL);
        });
    }

    @Test
    void aChosenLuThatCannotFitIsRefused() {
        assertThatThrownBy(() -> Threads.run(
                        2,
                        comm -> factor(
                                new Cube(comm, POISSON, 8),
                                AUTOMATIC.choosing(PreconditionerKind.DIRECT).withHeap(1000))))
                .isInstanceOf(UnsuitableProblemException.class)
                .hasMessageContaining("give it more memory");
    }

    @Test
    void oneLevelServesOnlyAMatrixThatIsMostlyMass() {
        Threads.run(2, comm -> {
            Cube cube = new Cube(comm, POISSON, 16);
            StatePreconditioner plan = new StatePreconditioner(cube.structure, cube.pressureMass, AUTOMATIC);
            Preconditioner shortStep = plan.factorCheapest(cube.matrix, cube.byPosition(x -> 10));
            assertThat(shortStep.kind()).isEqualTo(PreconditionerKind.SCHWARZ);
            assertThat(plan.factorCheapest(cube.matrix, cube.byPosition(x -> 1e-3))
                            .kind())
                    .isEqualTo(PreconditionerKind.MULTILEVEL);
            assertThat(shortStep.stronger().map(Preconditioner::kind)).contains(PreconditionerKind.MULTILEVEL);
        });
    }

    /** From the first kind to the strongest on offer. */
    private static List<PreconditionerKind> kinds(Cube cube, PreconditionerOptions options) {
        List<PreconditionerKind> kinds = new ArrayList<>();
        for (Optional<Preconditioner> next = Optional.of(factor(cube, options));
                next.isPresent();
                next = next.get().stronger()) {
            kinds.add(next.get().kind());
        }
        return kinds;
    }

    private static Preconditioner factor(Cube cube, PreconditionerOptions options) {
        return new StatePreconditioner(cube.structure, cube.pressureMass, options)
                .factor(cube.matrix, new double[cube.matrix.rows()]);
    }

    private static int iterations(Cube cube, Preconditioner preconditioner) {
        OperatorContract.check(cube.layout.comm(), preconditioner, cube.random(1), cube.random(2));
        double[] b = cube.matrix.times(cube.random(1));
        Convergence convergence =
                new Gmres(cube.layout.comm(), cube.matrix, preconditioner).solve(b, new double[b.length], 1e-7, 100);
        assertThat(convergence.reached()).as("%s", convergence).isTrue();
        return convergence.iterations();
    }
}
