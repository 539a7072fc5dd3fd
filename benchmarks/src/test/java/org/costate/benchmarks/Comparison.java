package org.costate.benchmarks;

import java.util.Collection;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs the benchmarks, and prints each beside its yardstick. */
public final class Comparison {
    private Comparison() {}

    public static void main(String[] arguments) throws RunnerException {
        int cores = Runtime.getRuntime().availableProcessors();
        Map<String, Double> rates = new TreeMap<>();
        for (RunResult result : run(Bandwidth.class, cores)) {
            rates.put(
                    result.getPrimaryResult().getLabel(),
                    result.getSecondaryResults().get("bytes").getScore());
        }
        rates.forEach((name, rate) -> System.out.printf(
                Locale.ROOT,
                "%-20s %5.1f GB/s on %d threads, %3.0f%% of the triad%n",
                name,
                rate / 1e9,
                cores,
                100 * rate / rates.get("triad")));
        Map<String, Double> iterations = new HashMap<>();
        for (RunResult result : run(KktIteration.class, 1)) {
            iterations.put(
                    result.getParams().getParam("ranks"),
                    result.getPrimaryResult().getScore());
        }
        System.out.printf(
                Locale.ROOT,
                "A KKT iteration takes %.0f ms on one partition and %.0f ms on two: %.2f times faster%n",
                1000 / iterations.get("1"),
                1000 / iterations.get("2"),
                iterations.get("2") / iterations.get("1"));
    }

    private static Collection<RunResult> run(Class<?> benchmarks, int threads) throws RunnerException {
        return new Runner(new OptionsBuilder()
                        .include(benchmarks.getName())
                        .threads(threads)
                        .forks(1)
                        .warmupIterations(3)
                        .warmupTime(TimeValue.seconds(1))
                        .measurementIterations(5)
                        .measurementTime(TimeValue.seconds(1))
                        .shouldFailOnError(true)
                        .verbosity(VerboseMode.SILENT)
                        .build())
                .run();
    }
}
