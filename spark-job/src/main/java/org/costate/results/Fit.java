package org.costate.results;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.model.CaseDefinition;
import org.costate.model.Observations;

/**
 * How well a run fits its readings: the {@code fit} of its summary.
 *
 * @param misfit what the observations add to the objective
 * @param rest what is left of the objective, such as the regularisation
 * @param chiSquaredPerReading near 1 if the model fits as well as the error bars allow
 */
public record Fit(double misfit, double rest, long readings, double chiSquaredPerReading, List<Table> tables)
        implements Serializable {
    /** The objective and the misfit are summed in different orders. */
    private static final double ROUNDING = 1e-12;

    /** The same for one {@code [[observations]]} table. */
    public record Table(String field, double misfit, long readings, double chiSquaredPerReading)
            implements Serializable {}

    /** Without the rest, which {@link #in} adds. There is a prediction for each row of each table. */
    public static Fit of(
            List<CaseDefinition.Observations> written, List<Observations> tables, List<double[]> predictions) {
        List<Table> each = IntStream.range(0, tables.size())
                .mapToObj(k -> new Table(
                        written.get(k).field().text(),
                        tables.get(k).cost(predictions.get(k)),
                        predictions.get(k).length,
                        tables.get(k).chiSquared(predictions.get(k)) / predictions.get(k).length))
                .toList();
        long readings = each.stream().mapToLong(Table::readings).sum();
        return new Fit(
                each.stream().mapToDouble(Table::misfit).sum(),
                Double.NaN,
                readings,
                each.stream()
                                .mapToDouble(table -> table.chiSquaredPerReading * (double) table.readings)
                                .sum()
                        / (double) readings,
                each);
    }

    /** As a part of an objective. */
    public Fit in(double objective) {
        double left = objective - misfit;
        return new Fit(misfit, Math.abs(left) <= ROUNDING * misfit ? 0 : left, readings, chiSquaredPerReading, tables);
    }
}
