package org.costate.functional;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.costate.form.Partial;
import org.costate.form.Slot;
import org.costate.functional.SensorPlaces.Stencil;
import org.costate.linalg.sparse.CellCouplings;
import org.costate.linalg.sparse.DistributedMatrix;
import org.costate.linalg.sparse.Pattern;
import org.costate.problem.MisfitHessian;
import org.costate.space.NodalValues;
import org.costate.space.Numbering;
import org.costate.space.Space;

/** One block of the Hessian of a table's misfit in a steady case, between two numberings. It is summed cell by cell. */
public final class MisfitMatrix {
    /** The slots of one side of the block, and the numbering that has their points. */
    public record Side(Predicate<Slot> slots, Numbering numbering) {}

    /**
     * The entries that two slots give.
     *
     * @param row the slot's place among the sensors' partials, and likewise the column
     * @param second their place among the second partials, or -1
     */
    private record Pair(int row, int column, int second, int[] rowPoints, int[] columnPoints) {}

    private final Sensors sensors;
    private final int[] firsts;
    private final List<Pair> pairs = new ArrayList<>();
    private final Pattern pattern;

    public MisfitMatrix(Space space, Sensors sensors, Side rows, Side columns) {
        this.sensors = sensors;
        firsts = sensors.places().firsts();
        List<Slot> slots = sensors.partials().stream().map(Partial::slot).toList();
        List<List<Slot>> seconds = sensors.secondPartials().stream()
                .map(entry -> List.of(entry.row(), entry.column()))
                .toList();
        Map<Slot, int[]> down = points(space, slots, rows);
        Map<Slot, int[]> across = points(space, slots, columns);
        CellCouplings builder = Pattern.builder(rows.numbering.layout(), columns.numbering.layout());
        for (Slot row : slots.stream().filter(down::containsKey).toList()) {
            for (Slot column : slots.stream().filter(across::containsKey).toList()) {
                Pair pair = new Pair(
                        slots.indexOf(row),
                        slots.indexOf(column),
                        seconds.indexOf(List.of(row, column)),
                        Objects.requireNonNull(down.get(row)),
                        Objects.requireNonNull(across.get(column)));
                pairs.add(pair);
                builder.add(
                        pair.rowPoints,
                        stencil(pair.row).stride(),
                        pair.columnPoints,
                        stencil(pair.column).stride());
            }
        }
        pattern = builder.build();
    }

    public Pattern pattern() {
        return pattern;
    }

    public DistributedMatrix at(NodalValues values, MisfitHessian kind) {
        int[] all = sensors.all();
        double[] predictions = sensors.predict(all, values);
        double[][] slopes = sensors.slopes(all, values);
        double[][] curvatures = kind == MisfitHessian.EXACT ? sensors.curvatures(all, values) : new double[0][];
        DistributedMatrix matrix = new DistributedMatrix(pattern);
        double[] factors = new double[all.length];
        for (Pair pair : pairs) {
            Arrays.setAll(factors, i -> {
                int row = sensors.places().row(i);
                return sensors.table().curvature(row, predictions[i], kind)
                                * slopes[pair.row][i]
                                * slopes[pair.column][i]
                        + (pair.second >= 0 && kind == MisfitHessian.EXACT
                                ? sensors.table().slope(row, predictions[i]) * curvatures[pair.second][i]
                                : 0);
            });
            add(pair, factors, matrix.values());
        }
        return matrix;
    }

    private void add(Pair pair, double[] factors, double[] entries) {
        Stencil left = stencil(pair.row);
        Stencil right = stencil(pair.column);
        int[] positions = pattern.positions(pair.rowPoints, left.stride(), pair.columnPoints, right.stride());
        int offset = left.component() * right.width() + right.component();
        for (int entry = 0; entry < positions.length; entry++) {
            int cell = entry / (left.stride() * right.stride());
            int i = entry / right.stride() % left.stride();
            int j = entry % right.stride();
            for (int sensor = firsts[cell]; sensor < firsts[cell + 1] && positions[entry] >= 0; sensor++) {
                entries[positions[entry] + offset] += factors[sensor]
                        * (left.weights()[sensor * left.stride() + i] * right.weights()[sensor * right.stride() + j]);
            }
        }
    }

    private Stencil stencil(int partial) {
        return sensors.stencil(sensors.partials().get(partial).slot());
    }

    /** For each slot of a side, its points in each cell that has sensors. */
    private Map<Slot, int[]> points(Space space, List<Slot> slots, Side side) {
        Map<Slot, int[]> found = new HashMap<>();
        for (Slot slot :
                slots.stream().filter(side.slots.and(side.numbering::has)).toList()) {
            Stencil stencil = sensors.stencil(slot);
            int stride = stencil.stride();
            int field = space.index(space.model().field(slot));
            int[] points = new int[(firsts.length - 1) * stride];
            Arrays.setAll(
                    points,
                    at -> side.numbering.point(field, stencil.nodes()[firsts[at / stride] * stride + at % stride]));
            found.put(slot, points);
        }
        return found;
    }
}
