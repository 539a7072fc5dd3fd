package org.costate.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.stream.IntStream;
import org.costate.results.OutputTable;
import org.junit.jupiter.api.Test;

class OutputCurveTest {
    @Test
    void aLongSeriesIsThinnedAndKeepsItsSpikes() {
        double[] times = IntStream.rangeClosed(0, 100_000).asDoubleStream().toArray();
        double[] values = new double[times.length];
        values[12_345] = 7;
        values[12_346] = -3;
        OutputCurve curve =
                OutputCurve.of(new OutputTable(times, Map.of("a", values))).get(0);
        assertThat(curve.values())
                .hasSizeLessThanOrEqualTo(OutputCurve.MOST_POINTS + 2)
                .contains(7, -3);
        assertThat(curve.times()).isSorted().startsWith(0).endsWith(100_000);
    }
}
