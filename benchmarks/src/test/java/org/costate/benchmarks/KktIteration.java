package org.costate.benchmarks;

import java.util.List;
import java.util.function.Function;
import org.costate.exchange.Exchange;
import org.costate.exchange.Threads;
import org.costate.kkt.Barrier;
import org.costate.kkt.KktMatrix;
import org.costate.kkt.KktPoint;
import org.costate.kkt.KktVector;
import org.costate.kkt.SchurInverse;
import org.costate.krylov.SymmetricQmr;
import org.costate.operator.LinearOperator;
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
        Function<Exchange, Problem> subject = Subject.on(ranks, "multilevel");
        threads = new Threads(ranks);
        solves = threads.call(subject.andThen(KktIteration::solve));
    }

    @Benchmark
    @OperationsPerInvocation(ITERATIONS)
    public void iterate() {
        threads.call(exchange -> {
            solves.get(exchange.rank()).run();
            return true;
        });
    }

    private static Runnable solve(Problem problem) {
        Exchange exchange = problem.exchange();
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
        SchurInverse schur = new SchurInverse(point, at.statePreconditioner(0), LinearOperator.identity(space.size()));
        KktVector rhs = point.residual(0);
        double[] b = rhs.joined(exchange);
        SymmetricQmr qmr = new SymmetricQmr(
                exchange,
                rhs.operator(exchange, matrix::times),
                rhs.operator(exchange, schur::twoSolves),
                Subject.noise(b.length));
        return () -> qmr.solve(b, new double[b.length], 0, ITERATIONS, (iteration, reduction) -> {});
    }
}
