package org.costate.benchmarks;

import java.util.List;
import java.util.function.Function;
import org.costate.comm.Communicator;
import org.costate.comm.Threads;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.krylov.Monitor;
import org.costate.linalg.krylov.SymmetricQmr;
import org.costate.optimise.kkt.Barrier;
import org.costate.optimise.kkt.KktMatrix;
import org.costate.optimise.kkt.KktPoint;
import org.costate.optimise.kkt.KktVector;
import org.costate.optimise.kkt.SchurInverse;
import org.costate.problem.ControlSpace;
import org.costate.problem.Linearisation;
import org.costate.problem.Problem;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Iterations of symmetric QMR on the KKT system with the default preconditioner, on one rank and on two. */
@State(Scope.Benchmark)
public class KktIteration {
    private static final int ITERATIONS = 5;

    @Param({"1", "2"})
    public int ranks;

    private Threads threads;
    private List<Runnable> solves;

    @Setup
    public void assemble() {
        Function<Communicator, Problem> subject = Subject.on(ranks, "multilevel");
        threads = new Threads(ranks);
        solves = threads.call(subject.andThen(KktIteration::solve));
    }

    @Benchmark
    @OperationsPerInvocation(ITERATIONS)
    public void iterate() {
        threads.call(comm -> {
            solves.get(comm.rank()).run();
            return true;
        });
    }

    private static Runnable solve(Problem problem) {
        Communicator comm = problem.comm();
        Linearisation at = Subject.linearised(problem);
        ControlSpace space = problem.controlSpace();
        double[] none = new double[0];
        KktPoint point = new KktPoint(
                problem,
                at,
                Subject.noise(at.state().length),
                none,
                Barrier.centred(space.lower(), space.upper(), space.massDiagonal(), at.control(), 0),
                Barrier.centred(none, none, none, none, 0));
        KktMatrix matrix = KktMatrix.newton(point);
        SchurInverse schur = new SchurInverse(
                point, at.statePreconditioner(new double[at.state().length]), LinearOperator.identity(space.size()));
        KktVector rhs = point.residual(0);
        double[] b = rhs.joined(comm);
        SymmetricQmr qmr = new SymmetricQmr(
                comm, rhs.operator(comm, matrix::times), rhs.operator(comm, schur::twoSolves), Subject.noise(b.length));
        return () -> qmr.solve(b, new double[b.length], 0, ITERATIONS, Monitor.NONE);
    }
}
