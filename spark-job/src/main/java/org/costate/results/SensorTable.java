package org.costate.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.List;
import java.util.Random;
import org.apache.commons.text.StringEscapeUtils;
import org.costate.model.CaseDefinition;
import org.costate.model.Experiments;
import org.costate.model.Observations;

/**
 * The file {@code sensors.csv}: every row of the observations, with the prediction as its {@code value}, so that the
 * file can be the observations of another case.
 *
 * @param losses what each table means
 * @param predictions for each table of observations, a value for each row
 */
public record SensorTable(
        List<CaseDefinition.Observations> tables,
        List<Observations> losses,
        List<double[]> predictions,
        int dimension) {
    /** Adds normal noise of the manifest's size. {@link Random} promises the same numbers on every JVM. */
    public void writeTo(RunDirectory directory, Manifest manifest) {
        directory.folder().write(RunDirectory.SENSORS, bytes -> {
            Writer out = new BufferedWriter(new OutputStreamWriter(bytes, UTF_8));
            write(out, manifest.noise(), new Random(manifest.seed()));
            out.flush();
        });
    }

    private void write(Writer out, double noise, Random random) throws IOException {
        boolean timed = tables.stream().anyMatch(table -> table.readings().times().length > 0);
        boolean scaled = tables.stream().anyMatch(table -> table.readings().sigmas().length > 0);
        boolean many = tables.stream().anyMatch(table -> table.readings().experiments().length > 0);
        out.write((many ? Experiments.COLUMN + "," : "") + "x,y,z,".substring(0, 2 * dimension) + (timed ? "t," : "")
                + "value,observed,field" + (scaled ? ",sigma,chi_squared\n" : "\n"));
        for (int table = 0; table < tables.size(); table++) {
            CaseDefinition.Readings readings = tables.get(table).readings();
            String field = StringEscapeUtils.escapeCsv(
                    tables.get(table).field().text().strip().replaceAll("\\s+", " "));
            for (int row = 0; row < readings.count(); row++) {
                if (many) {
                    out.write(readings.experiments()[row] + ",");
                }
                for (int axis = 0; axis < dimension; axis++) {
                    out.write(readings.points()[row * readings.dimension() + axis] + ",");
                }
                if (timed) {
                    out.write(readings.times()[row] + ",");
                }
                double value = predictions.get(table)[row] + noise * random.nextGaussian();
                out.write(value + "," + readings.values()[row] + "," + field);
                if (scaled) {
                    Observations loss = losses.get(table);
                    out.write("," + loss.sigma(row) + ","
                            + loss.chiSquared(row, predictions.get(table)[row]));
                }
                out.write("\n");
            }
        }
    }
}
