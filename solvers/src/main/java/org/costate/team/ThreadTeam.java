package org.costate.team;

import java.io.Serializable;
import java.util.List;
import java.util.function.Function;
import org.costate.comm.Communicator;
import org.costate.comm.Threads;
import org.costate.problem.Problem;

/** A team of threads in this process. */
public final class ThreadTeam implements Team {
    private final Threads threads;
    private final List<Worker> workers;

    public ThreadTeam(int size, Function<Communicator, Worker> hire) {
        threads = new Threads(size);
        workers = threads.call(hire);
    }

    /** A team at the first guess of a steady problem. */
    public static ThreadTeam of(int size, Function<Communicator, Problem> pose) {
        return new ThreadTeam(size, comm -> {
            Problem problem = pose.apply(comm);
            Worker worker = new Worker(comm, problem.start(), text -> {});
            worker.keep(Problem.class, problem);
            return worker;
        });
    }

    @Override
    public <R extends Serializable> R run(String label, Task<R> task) {
        return threads.call(comm -> task.run(workers.get(comm.rank()))).get(0);
    }
}
