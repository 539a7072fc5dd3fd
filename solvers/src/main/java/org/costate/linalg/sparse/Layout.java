package org.costate.linalg.sparse;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.comm.Communicator;
import org.costate.mesh.LongIndex;

/**
 * One rank's points: first those that it owns, then its ghosts. A wide point has {@link #width} entries and a narrow one
 * has one. A <em>local</em> vector holds the entries of all these points in order, so it starts with the owned vector.
 *
 * <p>Fetching and adding are collective. Between a begin and its end there may be other begins, ended in the same order,
 * but no other communication.
 */
public final class Layout {
    private final Communicator comm;
    private final int width;
    private final long[] keys;
    private final int[] owners;
    private final int ownedPoints;
    /** It may know further keys, with the numbers from {@link #points} on. */
    private final LongIndex index;

    private final int[][] ghosts;
    private final int[][] shared;
    private final Halo halo;
    private final List<WeakReference<int[]>> columnLists = new ArrayList<>();
    final int[] offsets;

    /**
     * Collective.
     *
     * @param width 1, 2 or 3, the same on every rank
     * @param keys the names of the points, which are the same on every rank that holds them
     * @param owners the rank of each point; that rank must list the point too
     */
    public static Layout of(Communicator comm, int width, long[] keys, int[] owners, boolean[] wide) {
        LongIndex index = new LongIndex(keys.length);
        for (int point = 0; point < keys.length; point++) {
            if (index.add(keys[point]) != point) {
                throw new IllegalArgumentException("two points have the key " + keys[point]);
            }
        }
        return new Layout(comm, width, keys, index, owners, wide);
    }

    Layout(Communicator comm, int width, long[] keys, LongIndex index, int[] owners, boolean[] wide) {
        if (width < 1 || width > 3) {
            throw new IllegalArgumentException("a wide point has 1 to 3 entries, not " + width);
        }
        this.comm = comm;
        this.width = width;
        this.keys = keys;
        this.index = index;
        this.owners = owners;
        offsets = new int[keys.length + 1];
        int owned = 0;
        for (int point = 0; point < keys.length; point++) {
            offsets[point + 1] = offsets[point] + (wide[point] ? width : 1);
            if (owners[point] == comm.rank() && owned++ != point) {
                throw new IllegalArgumentException("owned points must come before ghosts");
            }
        }
        ownedPoints = owned;
        ghosts = new int[comm.size()][];
        long[][] wanted = new long[comm.size()][];
        for (int rank = 0; rank < ghosts.length; rank++) {
            int owner = rank;
            ghosts[rank] = IntStream.range(owned, keys.length)
                    .filter(p -> owners[p] == owner)
                    .toArray();
            wanted[rank] = Arrays.stream(ghosts[rank]).mapToLong(p -> keys[p]).toArray();
        }
        shared = Arrays.stream(comm.allToAll(wanted))
                .map(asked -> Arrays.stream(asked).mapToInt(this::ownedPoint).toArray())
                .toArray(int[][]::new);
        halo = new Halo(comm, runs(shared), runs(ghosts));
    }

    public Communicator comm() {
        return comm;
    }

    public int width() {
        return width;
    }

    /** Whether every point here has one entry, so that its number is its offset. */
    public boolean narrow() {
        return localEntries() == points();
    }

    public int points() {
        return keys.length;
    }

    public int ownedPoints() {
        return ownedPoints;
    }

    public int ownedEntries() {
        return offsets[ownedPoints];
    }

    public int localEntries() {
        return offsets[keys.length];
    }

    /** Where the point's entries start in a vector. */
    public int offset(int point) {
        return offsets[point];
    }

    /** The number of the point's entries. */
    public int size(int point) {
        return offsets[point + 1] - offsets[point];
    }

    public long key(int point) {
        return keys[point];
    }

    public int owner(int point) {
        return owners[point];
    }

    /** The point with this key, or -1. */
    public int find(long key) {
        int point = index.find(key);
        return point < points() ? point : -1;
    }

    /** A new local vector: the owned entries, and the ghosts' from their owners. */
    public double[] local(double[] owned) {
        double[] local = Arrays.copyOf(owned, localEntries());
        beginFetch(local);
        endFetch(local);
        return local;
    }

    /** A new owned vector: the sum of every rank's local one. */
    public double[] summed(double[] local) {
        double[] owned = Arrays.copyOf(local, ownedEntries());
        beginAdd(local);
        endAdd(owned);
        return owned;
    }

    /** Sends the owned entries that are ghosts elsewhere. */
    public void beginFetch(double[] owned) {
        halo.sendSources(owned);
    }

    /** Overwrites the ghost entries. */
    public void endFetch(double[] local) {
        halo.receiveTargets(local);
    }

    /** Sends the ghost entries to their owners. */
    public void beginAdd(double[] local) {
        halo.sendTargets(local);
    }

    /** Adds the other ranks' ghost entries to the owned ones, in the order of the ranks. */
    public void endAdd(double[] owned) {
        halo.addToSources(owned);
    }

    /** Collective: the owned points alone. */
    public Layout withoutGhosts() {
        boolean[] wide = new boolean[ownedPoints];
        for (int point = 0; point < ownedPoints; point++) {
            wide[point] = size(point) > 1;
        }
        return new Layout(
                comm, width, Arrays.copyOf(keys, ownedPoints), index, Arrays.copyOf(owners, ownedPoints), wide);
    }

    /** Collective: extends one label for each owned point to the ghosts. */
    public long[] labels(long[] owned) {
        long[] all = Arrays.copyOf(owned, points());
        PointLists.toGhosts(this, point -> new long[] {owned[point]}, (label, ghost) -> all[ghost] = label[0]);
        return all;
    }

    /** An equal list of columns that another pattern on these rows holds, as a mass matrix and a Laplacian may, or else this one. */
    int[] sharing(int[] columns) {
        columnLists.removeIf(known -> known.refersTo(null));
        for (WeakReference<int[]> known : columnLists) {
            int[] other = known.get();
            if (other != null && Arrays.equals(other, columns)) {
                return other;
            }
        }
        columnLists.add(new WeakReference<>(columns));
        return columns;
    }

    /** The ghosts that the given rank owns. */
    int[] ghostsOf(int rank) {
        return ghosts[rank];
    }

    /** The owned points that are ghosts on the given rank, in that rank's order. */
    int[] sharedWith(int rank) {
        return shared[rank];
    }

    private int ownedPoint(long key) {
        int point = find(key);
        if (point < 0 || point >= ownedPoints) {
            throw new IllegalArgumentException("rank " + comm.rank() + " does not own the point " + key);
        }
        return point;
    }

    private int[][] runs(int[][] points) {
        return Arrays.stream(points)
                .map(list -> Arrays.stream(list)
                        .flatMap(p -> IntStream.of(offsets[p], size(p)))
                        .toArray())
                .toArray(int[][]::new);
    }
}
