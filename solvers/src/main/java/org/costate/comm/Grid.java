package org.costate.comm;

/**
 * Ranks as groups × parts. Each group holds the whole mesh, cut into the same parts, and takes some of the experiments.
 * The ranks of a group are consecutive, so that they tend to share an executor.
 *
 * @param parts the ranks of this rank's group
 * @param across the ranks that hold the same part, one in each group
 */
public record Grid(Communicator parts, Communicator across) {
    /** The number of groups must divide that of the ranks. */
    public static Grid of(Communicator comm, int groups) {
        if (comm.size() % groups != 0) {
            throw new IllegalArgumentException(comm.size() + " ranks do not make " + groups + " equal groups");
        }
        int parts = comm.size() / groups;
        int part = comm.rank() % parts;
        return new Grid(comm.among(comm.rank() - part, 1, parts), comm.among(part, parts, groups));
    }

    public int group() {
        return across.rank();
    }

    public int groups() {
        return across.size();
    }

    /** Whether this rank is in the first group, which runs the method. */
    public boolean leads() {
        return group() == 0;
    }
}
