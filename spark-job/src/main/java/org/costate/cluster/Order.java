package org.costate.cluster;

import java.io.Serializable;
import java.util.Objects;
import org.costate.comm.Communicator;
import org.costate.team.Task;
import org.jspecify.annotations.Nullable;

/** What the driver asks of every rank in one stage. */
sealed interface Order extends Serializable {
    @Nullable
    Serializable carryOut(ExecutorState residence, int rank, PartBlock block);

    /** Makes the workers. */
    record Hire<P>(Recipe<P> recipe) implements Order {
        @Override
        @SuppressWarnings("unchecked") // SparkTeam.start ties the types of part and recipe together.
        public @Nullable Serializable carryOut(ExecutorState residence, int rank, PartBlock block) {
            Communicator comm = new Communicator(residence.node().transport(rank));
            residence.workers().put(rank, recipe.hire((P) block.part(), comm, residence.node()::progress));
            return null;
        }
    }

    /** Runs a task, and returns the results of the first {@code heard} ranks. */
    record Run(Task<?> task, int heard) implements Order {
        @Override
        public @Nullable Serializable carryOut(ExecutorState residence, int rank, PartBlock block) {
            Serializable result =
                    task.run(Objects.requireNonNull(residence.workers().get(rank)));
            return rank < heard ? result : null;
        }
    }
}
