package org.costate.benchmarks;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.apache.hadoop.conf.Configuration;
import org.costate.casefile.CaseFile;
import org.costate.casefile.LoadedCase;
import org.costate.comm.Communicator;
import org.costate.files.Location;
import org.costate.model.Model;
import org.costate.part.Piece;
import org.costate.problem.Linearisation;
import org.costate.problem.Problem;
import org.costate.steady.SteadyDiscretisation;

/** The problem that a benchmark measures. */
final class Subject {
    private Subject() {}

    /** The case that the system properties {@code case} and {@code mesh} name. */
    static Function<Communicator, Problem> on(int ranks, String statePreconditioner) {
        return of(
                System.getProperty("case"),
                ranks,
                List.of(
                        "mesh.file=" + System.getProperty("mesh"),
                        "solver.state_preconditioner=" + statePreconditioner));
    }

    static Function<Communicator, Problem> of(String file, int ranks, List<String> settings) {
        LoadedCase loaded = CaseFile.load(Location.of(file, Configuration::new), settings);
        List<Piece> pieces = loaded.mesh().split(ranks);
        return comm -> SteadyDiscretisation.of(
                        Model.of(loaded.definition(), loaded.mesh().dimension()),
                        pieces.get(comm.rank()).expand(0, 2),
                        comm,
                        loaded.settings())
                .problem();
    }

    /** At small random states, so that no entry of a matrix is zero by chance. */
    static Linearisation linearised(Problem problem) {
        return problem.at(noise(problem.start().state().length), problem.start().control());
    }

    static double[] noise(int size) {
        return new SplittableRandom(size).doubles(size, -0.01, 0.01).toArray();
    }
}
