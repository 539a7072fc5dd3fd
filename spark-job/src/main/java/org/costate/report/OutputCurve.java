package org.costate.report;

import java.util.List;
import java.util.stream.IntStream;
import org.costate.results.OutputTable;

/** As much of an output or a control against time as a chart can show. */
record OutputCurve(String name, double[] times, double[] values) {
    /** Twice the width of a chart in pixels, for a least and a greatest value in each. */
    static final int MOST_POINTS = 2400;

    static List<OutputCurve> of(OutputTable table) {
        return table.outputs().entrySet().stream()
                .map(output -> thinned(output.getKey(), table.times(), output.getValue()))
                .toList();
    }

    /** It keeps the ends, and the extremes of each run of steps, so no peak is lost. */
    static OutputCurve thinned(String name, double[] times, double[] values) {
        int run = 1 + (times.length - 1) / (MOST_POINTS / 2);
        IntStream extremes = IntStream.iterate(0, first -> first < times.length, first -> first + run)
                .flatMap(first -> extremes(values, first, Math.min(times.length, first + run)));
        int[] kept = IntStream.concat(IntStream.of(0, times.length - 1), extremes)
                .distinct()
                .sorted()
                .toArray();
        return new OutputCurve(
                name,
                IntStream.of(kept).mapToDouble(row -> times[row]).toArray(),
                IntStream.of(kept).mapToDouble(row -> values[row]).toArray());
    }

    private static IntStream extremes(double[] values, int from, int to) {
        int least = from;
        int greatest = to - 1;
        for (int row = from; row < to; row++) {
            least = values[row] < values[least] ? row : least;
            greatest = values[row] > values[greatest] ? row : greatest;
        }
        return IntStream.of(least, greatest);
    }
}
