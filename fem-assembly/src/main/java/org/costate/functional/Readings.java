package org.costate.functional;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.linalg.Vectors;
import org.costate.linalg.sparse.Buckets;
import org.costate.model.CaseDefinition;
import org.costate.model.Model;
import org.costate.space.Space;

/** All the sensors, and the misfit Σ weight/2 · (prediction - reading)² that they add to the objective. In time, a reading
 * between two levels is interpolated linearly. A steady case has the one level 0.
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

        int state() {
            return sensors.table().state();
        }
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
        for (Model.Observations observations : space.model().observations()) {
            double[] positions = time == null
                    ? new double[observations.readings().count()]
                    : Arrays.stream(observations.readings().times())
                            .map(t -> Math.max(0, Math.min(steps, t / (time.end() / steps))))
                            .map(p -> Math.abs(p - Math.rint(p)) < ROUNDING ? Math.rint(p) : p)
                            .toArray();
            Arrays.stream(positions).forEach(p -> read.set((int) p, (int) Math.ceil(p) + 1));
            Sensors sensors = new Sensors(space, observations);
            double[] fractions = new double[sensors.count()];
            int[] levels = new int[2 * sensors.count()];
            for (int i = 0; i < fractions.length; i++) {
                double position = positions[sensors.row(i)];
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

    /** Notes what the sensors see in the states' nodal arrays at a level. */
    public void sample(int level, double[][] nodal, double[][] samples) {
        for (int t = 0; t < samples.length; t++) {
            Table table = tables.get(t);
            double[] seen = samples[t];
            table.byLevel.forEach(level, s -> seen[s] = table.sensors.predict(s / 2, nodal[table.state()]));
        }
    }

    /** The predictions of this rank's sensors, less their readings if asked. */
    public double[][] predictions(double[][] samples, boolean lessReadings) {
        double[][] predictions = new double[samples.length][];
        for (int t = 0; t < samples.length; t++) {
            Table table = tables.get(t);
            double[] seen = samples[t];
            double[] values = table.sensors.table().readings().values();
            predictions[t] = new double[table.fractions.length];
            Arrays.setAll(
                    predictions[t],
                    i -> table.share(2 * i) * seen[2 * i]
                            + table.share(2 * i + 1) * seen[2 * i + 1]
                            - (lessReadings ? values[table.sensors.row(i)] : 0));
        }
        return predictions;
    }

    /** This rank's share of Σ weight/2 · misfit². */
    public double cost(double[][] misfits) {
        return IntStream.range(0, misfits.length)
                .mapToDouble(t -> tables.get(t).sensors.table().weight() / 2 * Vectors.localDot(misfits[t], misfits[t]))
                .sum();
    }

    /** Adds this rank's share of the derivative of {@link #cost} by one level to the states' nodal arrays. */
    public void addDerivative(int level, double[][] misfits, double[][] nodal) {
        for (int t = 0; t < misfits.length; t++) {
            Table table = tables.get(t);
            double[] misfit = misfits[t];
            double weight = table.sensors.table().weight();
            table.byLevel.forEach(
                    level,
                    s -> table.sensors.addDerivative(
                            s / 2, weight * table.share(s) * misfit[s / 2], nodal[table.state()]));
        }
    }

    /** Collective: for each table, the prediction for every row. */
    public List<double[]> gather(double[][] samples) {
        double[][] own = predictions(samples, false);
        List<double[]> all = new ArrayList<>();
        for (int t = 0; t < own.length; t++) {
            Sensors sensors = tables.get(t).sensors;
            double[] rows = new double[sensors.table().readings().count()];
            for (int i = 0; i < own[t].length; i++) {
                rows[sensors.row(i)] = own[t][i];
            }
            all.add(space.comm().sum(rows));
        }
        return all;
    }
}
