package org.costate.part;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.costate.mesh.CellNode;
import org.costate.mesh.CellType;
import org.costate.mesh.Cells;
import org.costate.mesh.Facet;
import org.costate.mesh.Groups;
import org.costate.mesh.Incidence;
import org.costate.mesh.Mesh;
import org.costate.partition.BreadthFirst;
import org.costate.partition.Graph;
import org.costate.partition.Partitioner;

/** A mesh that the driver holds, and cuts into patches by partitioning the graph of cells that share a facet. */
record StoredMesh(Mesh mesh) implements MeshSource {
    @Override
    public int dimension() {
        return mesh.dimension();
    }

    @Override
    public boolean curved() {
        return mesh.curved();
    }

    @Override
    public long cellCount() {
        return mesh.cellCount();
    }

    @Override
    public Set<CellType> cellTypes() {
        return mesh.cells().distinctTypes();
    }

    @Override
    public Groups regions() {
        return mesh.regions();
    }

    @Override
    public Groups boundaries() {
        return mesh.boundaries();
    }

    @Override
    public Groups curves() {
        return mesh.curves();
    }

    @Override
    public Groups points() {
        return mesh.points();
    }

    @Override
    public BitSet extent(boolean boundary, List<String> groups) {
        IntStream members = !groups.isEmpty()
                ? IntStream.of((boundary ? boundaries() : regions()).members(groups))
                : boundary ? IntStream.of(mesh.exterior()) : IntStream.range(0, mesh.cellCount());
        return members.collect(BitSet::new, BitSet::set, BitSet::or);
    }

    @Override
    public List<Piece> split(int ranks) {
        Graph graph = Graph.ofTable(mesh.adjacency().across(), mesh.adjacency().sides());
        int[] owners = Partitioner.partition(graph, ranks);
        Incidence incidence = Incidence.of(mesh.cells());
        int[] exterior = mesh.exterior();
        Groups curves = mesh.curves().map(edges -> inEveryCell(edges, incidence));
        Groups points = mesh.points().map(vertices -> inEveryCell(vertices, incidence));
        IntStream.Builder[] members = new IntStream.Builder[ranks];
        Arrays.setAll(members, rank -> IntStream.builder());
        for (int cell = 0; cell < owners.length; cell++) {
            members[owners[cell]].add(cell);
        }
        Piece[] pieces = new Piece[ranks];
        int[] local = new int[owners.length];
        Arrays.fill(local, -1);
        for (int rank = 0; rank < ranks; rank++) {
            int[] owned = members[rank].build().toArray();
            int[] ids = withLayers(owned, incidence);
            for (int i = 0; i < ids.length; i++) {
                local[ids[i]] = i;
            }
            pieces[rank] = new Patch(
                    rank,
                    ranks,
                    select(ids),
                    ids,
                    IntStream.of(ids).map(cell -> owners[cell]).toArray(),
                    IntStream.of(BreadthFirst.sweep(graph.induced(owned)))
                            .map(i -> local[owned[i]])
                            .toArray(),
                    mesh.regions().map(cells -> localCells(cells, local)),
                    mesh.boundaries().map(facets -> localFacets(facets, local)),
                    curves.map(edges -> localNodes(edges, local)),
                    points.map(vertices -> localNodes(vertices, local)),
                    localFacets(exterior, local));
            IntStream.of(ids).forEach(cell -> local[cell] = -1);
        }
        return List.of(pieces);
    }

    private int[] inEveryCell(int[] cellNodes, Incidence incidence) {
        Cells cells = mesh.cells();
        return IntStream.of(cellNodes)
                .flatMap(member -> {
                    int cell = CellNode.cell(member);
                    int[] ends = cells.type(cell).span(CellNode.node(member));
                    return incidence.cellNodes(
                            cells, cells.node(cell, ends[0]), cells.node(cell, ends[ends.length - 1]));
                })
                .sorted()
                .toArray();
    }

    private int[] withLayers(int[] owned, Incidence incidence) {
        Cells cells = mesh.cells();
        BitSet reached = new BitSet();
        BitSet visited = new BitSet();
        int[] inner = owned;
        for (int layer = 0; layer < Patch.LAYERS; layer++) {
            for (int cell : inner) {
                for (int k = 0; k < cells.type(cell).vertexCount(); k++) {
                    int vertex = cells.node(cell, k);
                    if (!visited.get(vertex)) {
                        visited.set(vertex);
                        for (int i = 0; i < incidence.count(vertex); i++) {
                            reached.set(incidence.cell(vertex, i));
                        }
                    }
                }
            }
            inner = reached.stream().toArray();
        }
        return inner;
    }

    /** Some cells, with only the nodes that they use. */
    private Cells select(int[] chosen) {
        Cells cells = mesh.cells();
        int stride = cells.stride();
        int dimension = cells.dimension();
        byte[] types = new byte[chosen.length];
        int[] nodes = new int[chosen.length * stride];
        int[] numbersFromOne = new int[cells.nodeCount()];
        double[] coordinates = new double[Math.min(cells.nodeCount(), nodes.length) * dimension];
        int count = 0;
        for (int i = 0; i < chosen.length; i++) {
            types[i] = cells.types()[chosen[i]];
            for (int k = 0; k < cells.type(chosen[i]).nodeCount(cells.degree()); k++) {
                int node = cells.node(chosen[i], k);
                if (numbersFromOne[node] == 0) {
                    System.arraycopy(cells.coordinates(), node * dimension, coordinates, count * dimension, dimension);
                    numbersFromOne[node] = ++count;
                }
                nodes[i * stride + k] = numbersFromOne[node] - 1;
            }
        }
        return new Cells(
                dimension, cells.degree(), types, stride, nodes, Arrays.copyOf(coordinates, count * dimension));
    }

    private static int[] localCells(int[] cells, int[] local) {
        return IntStream.of(cells)
                .map(cell -> local[cell])
                .filter(cell -> cell >= 0)
                .toArray();
    }

    private static int[] localNodes(int[] cellNodes, int[] local) {
        return IntStream.of(cellNodes)
                .filter(member -> local[CellNode.cell(member)] >= 0)
                .map(member -> CellNode.of(local[CellNode.cell(member)], CellNode.node(member)))
                .toArray();
    }

    private static int[] localFacets(int[] facets, int[] local) {
        return IntStream.of(facets)
                .filter(facet -> local[Facet.cell(facet)] >= 0)
                .map(facet -> Facet.of(local[Facet.cell(facet)], Facet.side(facet)))
                .toArray();
    }
}
