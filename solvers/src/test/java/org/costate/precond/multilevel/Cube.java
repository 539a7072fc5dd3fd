package org.costate.precond.multilevel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.costate.comm.Communicator;
import org.costate.linalg.sparse.CellCouplings;
import org.costate.linalg.sparse.DistributedMatrix;
import org.costate.linalg.sparse.Layout;
import org.costate.linalg.sparse.LayoutBuilder;
import org.costate.linalg.sparse.Pattern;
import org.costate.precond.multilevel.Physics.Walls;
import org.costate.precond.multilevel.Structure.Field;

/** One rank's finite elements on the unit cube, cut into slabs. A point's key is twice its node plus its field. */
public final class Cube {
    public final Layout layout;
    public final DistributedMatrix matrix;
    public final DistributedMatrix pressureMass;
    public final Structure structure;
    private final Physics physics;
    private final int divisions;
    private final int[] strides;
    private final List<KuhnCell> shapes;
    /** The node at the corner of each of this rank's small cubes. */
    private final int[] corners;

    public Cube(Communicator comm, Physics physics, int divisions) {
        this.physics = physics;
        this.divisions = divisions;
        int side = 2 * divisions + 1;
        int dimension = physics.dimension();
        strides = IntStream.range(0, dimension)
                .map(k -> (int) Math.pow(side, dimension - 1 - k))
                .toArray();
        shapes = KuhnCell.all(dimension);
        int[] all = IntStream.range(0, side * strides[0])
                .filter(node -> coordinates(node).allMatch(x -> x % 2 == 0 && x < side - 1))
                .toArray();
        corners = Arrays.copyOfRange(
                all, all.length * comm.rank() / comm.size(), all.length * (comm.rank() + 1) / comm.size());
        int[] owner = new int[2 * side * strides[0]];
        for (int rank = 0; rank < comm.size(); rank++) {
            for (int key : keys(
                    Arrays.copyOfRange(all, all.length * rank / comm.size(), all.length * (rank + 1) / comm.size()))) {
                owner[key] = rank;
            }
        }
        LayoutBuilder points = new LayoutBuilder(comm, dimension);
        for (boolean owned : new boolean[] {true, false}) {
            Arrays.stream(keys(corners))
                    .filter(key -> (owner[key] == comm.rank()) == owned)
                    .forEach(key -> points.add(key, owner[key], physics.vector() && key % 2 == 0));
        }
        layout = points.build();
        boolean flow = physics.continuity() != 0;
        matrix = weighted(x -> 1);
        pressureMass = assemble(flow ? new int[][] {{1, 1}} : new int[0][], physics, x -> 1);
        structure = structure();
    }

    /** An owned vector that does not depend on the partition. */
    public double[] random(int seed) {
        double[] x = new double[layout.ownedEntries()];
        for (int point = 0; point < layout.ownedPoints(); point++) {
            Random random = new Random(1_000_003 * layout.key(point) + seed);
            for (int i = layout.offset(point); i < layout.offset(point + 1); i++) {
                x[i] = random.nextGaussian();
            }
        }
        return x;
    }

    /** The matrix, with each small cube's share multiplied by a function of its corner. */
    public DistributedMatrix weighted(ToDoubleFunction<double[]> coefficient) {
        return assemble(
                physics.continuity() != 0 ? new int[][] {{0, 0}, {0, 1}, {1, 0}} : new int[][] {{0, 0}},
                physics,
                coefficient);
    }

    /** The mass matrix of u. */
    public DistributedMatrix mass() {
        return assemble(new int[][] {{0, 0}}, Physics.scalar(0, 0, 0, 0, 1, Walls.NONE), x -> 1);
    }

    /** The owned vector with one value for u and one for p. */
    public double[] byField(double[] values) {
        return byPoint(point -> values[structure.field()[point]]);
    }

    public double[] byPosition(ToDoubleFunction<double[]> value) {
        return byPoint(point -> value.applyAsDouble(position((int) layout.key(point) / 2)));
    }

    private double[] byPoint(IntToDoubleFunction value) {
        double[] x = new double[layout.ownedEntries()];
        for (int point = 0; point < layout.ownedPoints(); point++) {
            Arrays.fill(x, layout.offset(point), layout.offset(point + 1), value.applyAsDouble(point));
        }
        return x;
    }

    private double[] position(int node) {
        return Arrays.copyOf(
                coordinates(node).mapToDouble(x -> x / (2.0 * divisions)).toArray(), 3);
    }

    private IntStream coordinates(int node) {
        return Arrays.stream(strides).map(stride -> node / stride % (2 * divisions + 1));
    }

    private int degree(int field) {
        return field == 0 ? physics.degree() : 1;
    }

    /** The key of a field's point between two vertices of a cell, or -1 if there is no unknown. */
    private int key(int field, int corner, KuhnCell shape, int a, int b) {
        int node = corner + shape.displacement(a, strides) + shape.displacement(b, strides);
        boolean wall = physics.walls() == Walls.INLET
                ? node < strides[0]
                : coordinates(node).anyMatch(x -> x == 0)
                        || coordinates(node)
                                .skip(physics.walls() == Walls.ALL ? 0 : 1)
                                .anyMatch(x -> x == 2 * divisions);
        boolean absent = field == 0 ? wall && physics.walls() != Walls.NONE : physics.continuity() == 0;
        return absent ? -1 : 2 * node + field;
    }

    private IntStream cellKeys(int[] cubes, int field) {
        return Arrays.stream(cubes)
                .flatMap(corner -> shapes.stream()
                        .flatMapToInt(shape -> shape.ends.stream()
                                .limit(shape.nodes(degree(field)))
                                .mapToInt(ends -> key(field, corner, shape, ends[0], ends[1]))));
    }

    private int[] keys(int[] cubes) {
        return IntStream.concat(cellKeys(cubes, 0), cellKeys(cubes, 1))
                .filter(key -> key >= 0)
                .sorted()
                .toArray();
    }

    private DistributedMatrix assemble(int[][] fieldPairs, Physics terms, ToDoubleFunction<double[]> coefficient) {
        int[][] points = {
            cellKeys(corners, 0).map(layout::find).toArray(),
            cellKeys(corners, 1).map(layout::find).toArray()
        };
        int[] nodes = {shapes.get(0).nodes(degree(0)), shapes.get(0).nodes(1)};
        CellCouplings couplings = Pattern.builder(layout, layout);
        for (int[] pair : fieldPairs) {
            couplings.add(points[pair[0]], nodes[pair[0]], points[pair[1]], nodes[pair[1]]);
        }
        DistributedMatrix assembled = new DistributedMatrix(couplings.build());
        for (int[] pair : fieldPairs) {
            List<double[]> blocks = new ArrayList<>();
            for (KuhnCell shape : shapes) {
                for (int k = 0; k < nodes[pair[0]] * nodes[pair[1]]; k++) {
                    blocks.add(block(terms, shape, pair[0], k / nodes[pair[1]], pair[1], k % nodes[pair[1]]));
                }
            }
            int[] positions =
                    assembled.pattern().positions(points[pair[0]], nodes[pair[0]], points[pair[1]], nodes[pair[1]]);
            double[] factors = Arrays.stream(corners)
                    .mapToDouble(corner -> coefficient.applyAsDouble(position(corner)))
                    .toArray();
            for (int k = 0; k < positions.length; k++) {
                double[] block = blocks.get(k % blocks.size());
                for (int i = 0; positions[k] >= 0 && i < block.length; i++) {
                    assembled.values()[positions[k] + i] += factors[k / blocks.size()] * block[i];
                }
            }
        }
        return assembled;
    }

    private double[] block(Physics terms, KuhnCell shape, int testField, int test, int trialField, int trial) {
        int width = physics.vector() ? physics.dimension() : 1;
        double[] block = new double[(testField == 0 ? width : 1) * (trialField == 0 ? width : 1)];
        Arrays.setAll(
                block,
                i -> shape.integrate(
                        1.0 / divisions, degree(testField), test, degree(trialField), trial, (v, u) -> switch (2
                                        * testField
                                + trialField) {
                            case 0 ->
                                (i % (width + 1) == 0 ? transport(terms, v, u) : 0)
                                        + (terms.strain()
                                                ? terms.diffusion() * v[1 + i % width] * u[1 + i / width]
                                                : 0);
                            case 1 -> -u[0] * v[1 + i];
                            case 2 -> physics.continuity() * v[0] * u[1 + i];
                            default -> u[0] * v[0];
                        }));
        return block;
    }

    private static double transport(Physics physics, double[] v, double[] u) {
        double sum = (physics.wind() * u[1] + physics.reaction() * u[0]) * v[0];
        for (int k = 1; k < u.length; k++) {
            sum += physics.diffusion() * u[k] * v[k];
        }
        return sum;
    }

    private Structure structure() {
        int[] start = new int[layout.ownedPoints() + 1];
        int[] parents = new int[2 * layout.ownedPoints()];
        double[] weights = new double[parents.length];
        for (int point = 0; point < layout.ownedPoints(); point++) {
            int[] odd = coordinates((int) layout.key(point) / 2).map(x -> x % 2).toArray();
            int step = 2
                    * IntStream.range(0, odd.length)
                            .map(k -> odd[k] * strides[k])
                            .sum();
            int next = start[point];
            for (int offset : step == 0 ? new int[] {0} : new int[] {-step, step}) {
                parents[next] = layout.find(layout.key(point) + offset);
                weights[next] = step == 0 ? 1 : 0.5;
                next += parents[next] < 0 ? 0 : 1;
            }
            start[point + 1] = next;
        }
        boolean flow = physics.continuity() != 0;
        Field primal = new Field(false, physics.walls() == Walls.NONE && physics.reaction() == 0, physics.strain());
        int[] field = IntStream.range(0, layout.ownedPoints())
                .map(point -> (int) layout.key(point) % 2)
                .toArray();
        List<Field> fields = flow ? List.of(primal, new Field(true, physics.walls() == Walls.ALL)) : List.of(primal);
        List<int[]> constants = IntStream.range(0, fields.size())
                .filter(f -> fields.get(f).floating())
                .mapToObj(f -> IntStream.range(0, field.length)
                        .filter(point -> field[point] == f)
                        .map(layout::offset)
                        .toArray())
                .toList();
        return new Structure(
                layout,
                fields,
                field,
                start,
                parents,
                weights,
                constants,
                IntStream.range(0, layout.ownedPoints())
                        .mapToObj(point -> position((int) layout.key(point) / 2))
                        .flatMapToDouble(Arrays::stream)
                        .toArray());
    }
}
