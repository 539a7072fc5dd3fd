package org.costate.space;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.costate.comm.Communicator;
import org.costate.mesh.CellType;
import org.costate.mesh.Cells;
import org.costate.mesh.Group;
import org.costate.mesh.Groups;
import org.costate.mesh.LongIndex;
import org.costate.part.Part;

/** Adds other ranks' cells to a part. They bring their nodes and their regions, and belong to no other group. */
final class GhostCells {
    private GhostCells() {}

    /** Collective. The wanted cells are given by id, with their owners. Those that the part has already are skipped. */
    static Part added(Part part, Communicator comm, Map<Long, Integer> wanted) {
        LongIndex known = Inquiry.index(part.cellIds());
        long[] ids = wanted.keySet().stream()
                .mapToLong(Long::longValue)
                .filter(id -> known.find(id) < 0)
                .sorted()
                .toArray();
        int[] owners =
                Arrays.stream(ids).mapToInt(id -> wanted.getOrDefault(id, 0)).toArray();
        long[][] cells = Inquiry.ask(comm, ids, owners, id -> describe(part, known.find(id)));
        return ids.length == 0 ? part : append(part, ids, owners, cells);
    }

    /** The type, then each node's id, owner and coordinates, and then the regions. */
    private static long[] describe(Part part, int cell) {
        LongStream.Builder out = LongStream.builder().add(part.type(cell).ordinal());
        for (int k = 0; k < part.type(cell).nodeCount(part.cells().degree()); k++) {
            int node = part.node(cell, k);
            out.add(part.nodeIds()[node]).add(part.nodeOwners()[node]);
            for (int axis = 0; axis < part.dimension(); axis++) {
                out.add(Double.doubleToRawLongBits(part.coordinate(node, axis)));
            }
        }
        List<Group> regions = part.regions().all();
        IntStream.range(0, regions.size())
                .filter(r -> Arrays.binarySearch(regions.get(r).members(), cell) >= 0)
                .forEach(out::add);
        return out.build().toArray();
    }

    private static Part append(Part part, long[] ids, int[] owners, long[][] described) {
        Cells old = part.cells();
        int count = old.count() + ids.length;
        byte[] types = Arrays.copyOf(old.types(), count);
        for (int i = 0; i < ids.length; i++) {
            types[old.count() + i] = (byte) described[i][0];
        }
        int stride = IntStream.range(0, count)
                .map(cell -> CellType.values()[types[cell]].nodeCount(old.degree()))
                .reduce(old.stride(), Math::max);
        int[] table = new int[count * stride];
        for (int cell = 0; cell < old.count(); cell++) {
            System.arraycopy(old.nodes(), cell * old.stride(), table, cell * stride, old.stride());
        }
        LongIndex nodes = Inquiry.index(part.nodeIds());
        IntStream.Builder nodeOwners = IntStream.builder();
        DoubleStream.Builder coordinates = DoubleStream.builder();
        List<Group> regions = new ArrayList<>(part.regions().all());
        List<IntStream.Builder> members =
                regions.stream().map(region -> IntStream.builder()).toList();
        for (int i = 0, cell = old.count(); i < ids.length; i++, cell++) {
            long[] in = described[i];
            int at = 1;
            for (int k = 0;
                    k < CellType.values()[types[cell]].nodeCount(old.degree());
                    k++, at += 2 + old.dimension()) {
                if (nodes.find(in[at]) < 0) {
                    nodeOwners.add((int) in[at + 1]);
                    Arrays.stream(in, at + 2, at + 2 + old.dimension())
                            .mapToDouble(Double::longBitsToDouble)
                            .forEach(coordinates);
                }
                table[cell * stride + k] = nodes.add(in[at]);
            }
            for (; at < in.length; at++) {
                members.get((int) in[at]).add(cell);
            }
        }
        for (int r = 0; r < regions.size(); r++) {
            regions.set(
                    r,
                    regions.get(r)
                            .with(joined(
                                    regions.get(r).members(), members.get(r).build())));
        }
        double[] allCoordinates = DoubleStream.concat(Arrays.stream(old.coordinates()), coordinates.build())
                .toArray();
        return new Part(
                part.rank(),
                part.size(),
                part.level(),
                part.curved(),
                new Cells(old.dimension(), old.degree(), types, stride, table, allCoordinates),
                part.ownedCellCount(),
                LongStream.concat(Arrays.stream(part.cellIds()), Arrays.stream(ids))
                        .toArray(),
                joined(part.cellOwners(), Arrays.stream(owners)),
                nodes.keys(),
                joined(part.nodeOwners(), nodeOwners.build()),
                new Groups(List.copyOf(regions)),
                part.boundaries(),
                part.curves(),
                part.points(),
                part.exterior());
    }

    private static int[] joined(int[] first, IntStream rest) {
        return IntStream.concat(Arrays.stream(first), rest).toArray();
    }
}
