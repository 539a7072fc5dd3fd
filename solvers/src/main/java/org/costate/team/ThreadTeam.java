package org.costate.team;

import java.io.Serializable;
import java.util.List;
import java.util.function.Function;
import org.costate.exchange.Exchange;
import org.costate.exchange.Threads;
import org.costate.problem.Problem;

/** A team of threads in this process. */
public final class ThreadTeam implements Team {
    private final Threads threads;
    private final List<Worker> workers;

    public ThreadTeam(int size, Function<Exchange, Worker> hire) {
        threads = new Threads(size);
        workers = threads.call(hire);
    }

    /** A team at the first guess of a steady problem. */
    public static ThreadTeam of(int size, Function<Exchange, Problem> pose) {
        return new ThreadTeam(size, exchange -> {
            Problem problem = pose.apply(exchange);
            Worker worker = new Worker(exchange, problem.start(), text -> {});
            worker.keep(Problem.class, problem);
            return worker;
        });
    }

    @Override
    public <R extends Serializable> R run(String label, Task<R> task) {
        return threads.call(exchange -> task.run(workers.get(exchange.rank()))).get(0);
    }
}
