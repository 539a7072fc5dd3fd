package org.costate.results;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.costate.comm.Communicator;
import org.costate.space.NodalColumn;
import org.costate.space.NodalTable;
import org.costate.storage.Folder;
import org.costate.storage.ParquetInput;

/** Reads {@link NodalRows} back. Each file is read by one rank, however many ranks wrote them. */
final class NodalReader {
    private final List<Group> groups = new ArrayList<>();
    private final long[] ids;
    private final Shards shards;

    private record Group(
            String role, String field, int component, long[] nodes, double[] values, double[] multipliers) {}

    NodalReader(Folder folder, Shards shards, Communicator comm) {
        this.shards = shards;
        for (int file = comm.rank(); file < shards.lengths().length; file += comm.size()) {
            ParquetInput.read(folder, Shards.file(shards.writer(), file), this::add);
        }
        long[] nodes = groups.stream()
                .flatMapToLong(group -> Arrays.stream(group.nodes()))
                .sorted()
                .toArray();
        int count = 0;
        for (long node : nodes) {
            if (count == 0 || node != nodes[count - 1]) {
                nodes[count++] = node;
            }
        }
        ids = Arrays.copyOf(nodes, count);
    }

    /** The rows of this rank's files, in columns like the given ones, and without coordinates. */
    NodalTable table(List<NodalColumn> like) {
        return new NodalTable(ids, new double[0], like.stream().map(this::fill).toList(), shards.numbers());
    }

    private void add(ParquetInput rows) {
        long[] nodes = rows.longs("node");
        // Scalar controls have rows for users to read, and are restored from the numbers.
        if (nodes[0] >= 0) {
            groups.add(new Group(
                    rows.constantText("role"),
                    rows.constantText("field"),
                    rows.constantInt("component"),
                    nodes,
                    rows.doubles("value"),
                    rows.doubles("multiplier")));
        }
    }

    private NodalColumn fill(NodalColumn like) {
        double[] values = new double[ids.length * like.width()];
        Arrays.fill(values, Double.NaN);
        for (Group group : groups) {
            if (group.role().equals(NodalRows.role(like)) && group.field().equals(like.field())) {
                double[] stored = like.role() == NodalColumn.Role.MULTIPLIER ? group.multipliers() : group.values();
                for (int i = 0; i < stored.length; i++) {
                    values[Arrays.binarySearch(ids, group.nodes()[i]) * like.width() + group.component()] = stored[i];
                }
            }
        }
        return new NodalColumn(like.role(), like.field(), like.extra(), like.width(), values);
    }
}
