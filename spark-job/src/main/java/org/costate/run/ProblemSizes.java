package org.costate.run;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.costate.part.Part;
import org.costate.results.Summary.PartSize;
import org.costate.team.Worker;

/** The counts of free unknowns, and what each partition holds. */
record ProblemSizes(long states, long controls, List<PartSize> parts) implements Serializable {
    static final ProblemSizes UNKNOWN = new ProblemSizes(0, 0, List.of());

    /** Collective. */
    static ProblemSizes of(Worker worker) {
        LocalProblem local = LocalProblem.of(worker);
        Part part = local.part();
        long[] own = {
            part.ownedCellCount(),
            part.cellCount() - part.ownedCellCount(),
            worker.iterate().state().length,
            worker.iterate().control().length
        };
        return new ProblemSizes(
                local.discretisation().stateCount(),
                local.discretisation().controlCount(),
                Arrays.stream(worker.comm().allGather(own))
                        .map(counts -> new PartSize(counts[0], counts[1], counts[2], counts[3]))
                        .toList());
    }
}
