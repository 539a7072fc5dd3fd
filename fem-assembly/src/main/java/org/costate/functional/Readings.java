package org.costate.functional;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.costate.linalg.sparse.Buckets;
import org.costate.model.CaseDefinition;
import org.costate.model.Observations;
import org.costate.problem.MisfitHessian;
import org.costate.space.NodalValues;
import org.costate.space.Space;

/**
 * All the sensors, and the misfit that they add to the objective. In time, a reading between two levels is interpolated
 * linearly. A steady case has the one level 0. Arrays are by table, and then by sensor or by sample.
 */
public final class Readings {
    /** A time this near to a level, in steps, is that level's. */
    private static final double ROUNDING = 1e-9;

    /**
     * The sensors of one table on this rank.
     *
     * @param fractions how far each lies towards the later of its two levels
     * @param byLevel the numbers 2 · sensor + (1 for its later level), grouped by level
     */
    private record Table(Sensors sensors, double[] fractions, Buckets byLevel) {
        double share(int sample) {
            return sample % 2 == 0 ? 1 - fractions[sample / 2] : fractions[sample / 2];
        }

        int[] samplesAt(int level) {
            return IntStream.range(byLevel.start(level), byLevel.start(level + 1))
                    .map(byLevel::member)
                    .toArray();
        }

        int row(int sensor) {
            return sensors.places().row(sensor);
        }
    }

    /** A number for one sensor of one table, given its row and its prediction. */
    private interface ByRow {
        double of(Observations table, int row, double prediction);
    }

    /** Does something with the sensors that are read at a level, and a factor for each. */
    private interface Weighted {
        void accept(Sensors sensors, int[] which, double[] factors);
    }

    private final Space space;
    private final List<Table> tables = new ArrayList<>();

    /** The levels that any rank reads. */
    private final BitSet read = new BitSet();

    /** Collective. */
    public Readings(Space space) {
        this.space = space;
        CaseDefinition.Time time = space.model().source().time();
        int steps = time == null ? 0 : time.steps();
        for (Observations observations : space.model().observations()) {
            double[] positions = time == null
                    ? new double[observations.readings().count()]
                    : Arrays.stream(observations.readings().times())
                            .map(t -> Math.max(0, Math.min(steps, t / (time.end() / steps))))
                            .map(p -> Math.abs(p - Math.rint(p)) < ROUNDING ? Math.rint(p) : p)
                            .toArray();
            Arrays.stream(positions).forEach(p -> read.set((int) p, (int) Math.ceil(p) + 1));
            Sensors sensors = new Sensors(space, observations);
            double[] fractions = new double[sensors.places().count()];
            int[] levels = new int[2 * fractions.length];
            for (int i = 0; i < fractions.length; i++) {
                double position = positions[sensors.places().row(i)];
                levels[2 * i] = (int) position;
                levels[2 * i + 1] = (int) Math.ceil(position);
                fractions[i] = position - levels[2 * i];
            }
            tables.add(new Table(sensors, fractions, Buckets.of(steps + 1, levels)));
        }
    }

    public List<Sensors> sensors() {
        return tables.stream().map(Table::sensors).toList();
    }

    /** Whether any rank reads a level. */
    public boolean reads(int level) {
        return read.get(level);
    }

    /** Room for what each sensor of each table sees at its two levels. */
    public double[][] samples() {
        return tables.stream()
                .map(table -> new double[2 * table.fractions.length])
                .toArray(double[][]::new);
    }

    /** Whether all predictions are affine in the states and the controls, so that their derivatives need neither. */
    public boolean areLinear() {
        return tables.stream().allMatch(table -> table.sensors.isLinear());
    }

    /** Notes what the sensors see at a level. */
    public void sample(int level, NodalValues at, double[][] samples) {
        store(level, samples, (sensors, which) -> sensors.predict(which, at));
    }

    /** Notes how that changes along a change of the states and the controls. */
    public void sampleChange(int level, NodalValues at, NodalValues change, double[][] samples) {
        store(level, samples, (sensors, which) -> sensors.change(which, at, change));
    }

    /** The predictions of this rank's sensors, or their changes. */
    public double[][] predictions(double[][] samples) {
        double[][] predictions = new double[samples.length][];
        for (int t = 0; t < samples.length; t++) {
            Table table = tables.get(t);
            double[] seen = samples[t];
            predictions[t] = new double[table.fractions.length];
            Arrays.setAll(
                    predictions[t], i -> table.share(2 * i) * seen[2 * i] + table.share(2 * i + 1) * seen[2 * i + 1]);
        }
        return predictions;
    }

    /** This rank's share of the misfit. */
    public double cost(double[][] predictions) {
        return Arrays.stream(map(predictions, Observations::cost))
                .flatMapToDouble(Arrays::stream)
                .sum();
    }

    /** Its derivative by each prediction. */
    public double[][] slopes(double[][] predictions) {
        return map(predictions, Observations::slope);
    }

    /** How those slopes change as the predictions do. */
    public double[][] slopeChanges(double[][] predictions, double[][] changes, MisfitHessian kind) {
        double[][] found = map(predictions, (table, row, prediction) -> table.curvature(row, prediction, kind));
        for (int t = 0; t < found.length; t++) {
            for (int i = 0; i < found[t].length; i++) {
                found[t][i] *= changes[t][i];
            }
        }
        return found;
    }

    /** Adds this rank's share of the derivative of Σ slope · prediction by one level's nodal values. */
    public void addDerivative(int level, double[][] slopes, NodalValues at, NodalValues sums) {
        forEach(level, slopes, (sensors, which, factors) -> sensors.addDerivative(which, factors, at, sums));
    }

    /** Likewise for the change of that derivative while the slopes stay. */
    public void addChangeOfDerivative(
            int level, double[][] slopes, NodalValues at, NodalValues change, NodalValues sums) {
        forEach(
                level,
                slopes,
                (sensors, which, factors) -> sensors.addChangeOfDerivative(which, factors, at, change, sums));
    }

    /** Collective: for each table, the prediction for every row. */
    public List<double[]> gather(double[][] samples) {
        double[][] own = predictions(samples);
        List<double[]> all = new ArrayList<>();
        for (int t = 0; t < own.length; t++) {
            Sensors sensors = tables.get(t).sensors;
            double[] rows = new double[sensors.table().readings().count()];
            for (int i = 0; i < own[t].length; i++) {
                rows[tables.get(t).row(i)] = own[t][i];
            }
            all.add(space.comm().sum(rows));
        }
        return all;
    }

    private void store(int level, double[][] samples, BiFunction<Sensors, int[], double[]> seen) {
        for (int t = 0; t < samples.length; t++) {
            int[] places = tables.get(t).samplesAt(level);
            double[] values = seen.apply(tables.get(t).sensors, sensorsOf(places));
            for (int i = 0; i < places.length; i++) {
                samples[t][places[i]] = values[i];
            }
        }
    }

    private void forEach(int level, double[][] slopes, Weighted action) {
        for (int t = 0; t < slopes.length; t++) {
            Table table = tables.get(t);
            double[] slope = slopes[t];
            int[] places = Arrays.stream(table.samplesAt(level))
                    .filter(sample -> table.share(sample) > 0)
                    .toArray();
            double[] factors = new double[places.length];
            Arrays.setAll(factors, i -> table.share(places[i]) * slope[places[i] / 2]);
            action.accept(table.sensors, sensorsOf(places), factors);
        }
    }

    private double[][] map(double[][] predictions, ByRow function) {
        double[][] found = new double[predictions.length][];
        for (int t = 0; t < found.length; t++) {
            Table table = tables.get(t);
            double[] own = predictions[t];
            found[t] = new double[own.length];
            Arrays.setAll(found[t], i -> function.of(table.sensors.table(), table.row(i), own[i]));
        }
        return found;
    }

    private static int[] sensorsOf(int[] samples) {
        return Arrays.stream(samples).map(sample -> sample / 2).toArray();
    }
}
