package org.costate.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.costate.run.SmallCases.at;
import static org.costate.run.SmallCases.load;
import static org.costate.run.SmallCases.solve;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;
import org.costate.linalg.dense.DenseLu;
import org.costate.results.HistoryRow;
import org.costate.results.Spread;
import org.costate.results.Status;
import org.costate.results.Summary;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** The state is a + b x + m, so the posterior is Gaussian, and its precision can be written down. */
class UncertaintyIT {
    private static final int CELLS = 24;
    private static final int A = CELLS + 1;
    private static final int B = CELLS + 2;
    private static final int SIZE = CELLS + 3;
    private static final int[] READ = {0, 3, 6, 12, 15, 24};
    private static final double NOISE = 0.1;
    private static final String TREND = """
            [mesh]
            box = { size = [1], cells = [24] }
            [parameters]
            sd = 0.5
            [state]
            u = { element = "P1", test = "v" }
            [control]
            a = {}
            b = {}
            m = { element = "P1" }
            [prior]
            m = { matern = { length = 0.4, sd = "sd" } }
            [equations]
            weak = "(u - a - b*x - m)*v*dx"
            [[observations]]
            field = "u"
            file = "../data.csv"
            weight = 100
            [outputs]
            between = "at(u, [0.75])"
            square = "at(u, [0.5])^2"
            """;

    private static final String LINE = TREND.replaceAll("\\[prior]\\n|m = \\{.*\\n| - m", "");

    @RegisterExtension
    static final LocalSpark SPARK = new LocalSpark();

    @TempDir
    Path folder;

    private final double[] readings = new double[READ.length];

    @BeforeEach
    void writeReadings() throws IOException {
        SplittableRandom random = new SplittableRandom(5);
        StringBuilder table = new StringBuilder("x,value\n");
        for (int k = 0; k < READ.length; k++) {
            double x = (double) READ[k] / CELLS;
            readings[k] = 1 + 2 * x + 0.5 * Math.sin(7 * x) + NOISE * random.nextGaussian();
            table.append(x).append(',').append(readings[k]).append('\n');
        }
        Files.writeString(folder.resolve("data.csv"), table);
    }

    @Test
    void intervalsAndSamplesMatchADenseComputation() {
        int samples = 400;
        Summary summary = run(TREND, 1, "solver.eigenpairs=7", "solver.posterior_samples=" + samples);
        assertThat(summary.warnings()).isEmpty();
        LinearOperator covariance = covariance(0.5);
        double[] mean = covariance.times(rightSide());
        Spread spread = summary.uncertainty();
        double sdA = deviation(covariance, unit(A));
        double sdB = deviation(covariance, unit(B));
        assertThat(spread.scalars().get("a").sd()).isCloseTo(sdA, withinPercentage(1e-3));
        assertThat(spread.scalars().get("b").upper()).isCloseTo(mean[B] + 1.959964 * sdB, withinPercentage(1e-3));
        assertThat(spread.correlations().get("a").get("b"))
                .isCloseTo(covariance.times(unit(A))[B] / sdA / sdB, within(1e-5));
        assertThat(spread.outputs().get("between").sd())
                .isCloseTo(deviation(covariance, state(18)), withinPercentage(20));

        double[][] drawn = samples(samples);
        double[] stored = outputs(samples, "between");
        for (double[] functional : List.of(unit(A), unit(B), unit(9), state(12), state(18))) {
            double sd = deviation(covariance, functional);
            double[] scores = Arrays.stream(drawn)
                    .mapToDouble(sample -> Vectors.localDot(functional, Vectors.plus(sample, -1, mean)) / sd)
                    .toArray();
            assertThat(Arrays.stream(scores).sum() / samples).isCloseTo(0, within(3 / Math.sqrt(samples)));
            assertThat(Vectors.localDot(scores, scores) / samples).isCloseTo(1, within(3 * Math.sqrt(2.0 / samples)));
        }
        assertThat(stored[7]).isCloseTo(Vectors.localDot(state(18), drawn[7]), within(1e-8));

        // With a pair for every control, nothing is left to sampling.
        Spread exact = SPARK.runner()
                .resume(at(out()), 2, List.of("solver.eigenpairs=27", "solver.posterior_samples=0"))
                .uncertainty();
        assertThat(exact.outputs().get("between").sd())
                .isCloseTo(deviation(covariance, state(18)), withinPercentage(1e-3));
        assertThat(exact.outputs().get("square").sd())
                .isCloseTo(
                        2 * Vectors.localDot(state(12), mean) * deviation(covariance, state(12)),
                        withinPercentage(1e-2));
    }

    @Test
    void aStraightLineHasTheErrorsOfLeastSquaresAndAMisfitBeyondItsNoiseIsNoticed() {
        Summary summary = run(LINE, 2, "solver.eigenpairs=1");
        double[] x =
                Arrays.stream(READ).mapToDouble(node -> (double) node / CELLS).toArray();
        double sum = Arrays.stream(x).sum();
        assertThat(summary.uncertainty().scalars().get("b").sd())
                .isCloseTo(NOISE / Math.sqrt(Vectors.localDot(x, x) - sum * sum / x.length), withinPercentage(1e-4));
        assertThat(summary.warnings()).singleElement().asString().contains("times the noise", "too narrow");
    }

    @Test
    void whatTheReadingsDoNotFixHasNoInterval() {
        Summary summary = run(
                LINE.replace("b = {}", "b = {}\nc = { initial = 0.3 }\nd = { upper = -1, initial = -2 }")
                        .replace("- a -", "- a - 3*c - 1e-3*d*x^2 -"),
                2,
                "solver.eigenpairs=4",
                "objective.minimize=d^2");
        assertThat(summary.uncertainty().scalars())
                .hasEntrySatisfying("a", interval -> assertThat(interval.sd()).isNaN())
                .hasEntrySatisfying("b", interval -> assertThat(interval.sd()).isBetween(0.1, 0.2))
                .hasEntrySatisfying("d", interval -> assertThat(interval.sd()).isZero());
        assertThat(summary.warnings())
                .anyMatch(warning -> warning.contains("do not determine a, c"))
                .anyMatch(warning -> warning.contains("holds d"));
    }

    @Test
    void theDiscrepancyPrincipleFindsTheNoiseAlsoAfterAnInterruption() {
        List<String> notes = new ArrayList<>();
        Runner[] runner = new Runner[1];
        runner[0] = SPARK.runner(new RunListener() {
            @Override
            public void step(HistoryRow row) {
                if (notes.size() == 2) {
                    runner[0].cancel();
                }
            }

            @Override
            public void note(String text) {
                notes.add(text);
            }
        });
        Summary first = runner[0].start(solve(load(folder, TREND, "discrepancy.parameter=sd"), out(), 3));
        assertThat(first.status()).isEqualTo(Status.NOT_CONVERGED);
        Summary second = SPARK.runner().resume(at(out()), 2, List.of());
        assertThat(second.status()).isEqualTo(Status.CONVERGED);
        double[] mean = covariance(second.chosen().get("sd")).times(rightSide());
        assertThat(second.scalars().get("b")).isCloseTo(mean[B], within(1e-6));
        double chiSquared = IntStream.range(0, READ.length)
                .mapToDouble(k -> Math.pow((Vectors.localDot(state(READ[k]), mean) - readings[k]) / NOISE, 2))
                .sum();
        assertThat(chiSquared).isCloseTo(READ.length, withinPercentage(1));
    }

    @Test
    void aMisfitThatNoWeightReachesIsNotConverged() {
        Summary summary = run(TREND, 1, "discrepancy.parameter=sd", "discrepancy.target=1000");
        assertThat(summary.status()).isEqualTo(Status.NOT_CONVERGED);
        assertThat(summary.message()).contains("No value of sd", "whatever the value");
    }

    private Summary run(String text, int partitions, String... overrides) {
        return SPARK.runner().start(solve(load(folder, text, overrides), out(), partitions));
    }

    private Path out() {
        return folder.resolve("out");
    }

    private double[][] samples(int count) {
        double[][] samples = new double[count][SIZE];
        for (Row row : table("samples")) {
            Double x = row.getAs("x");
            int entry = x == null ? row.getAs("field").equals("a") ? A : B : (int) Math.round(x * CELLS);
            samples[row.<Integer>getAs("sample")][entry] = row.getAs("value");
        }
        return samples;
    }

    private double[] outputs(int count, String name) {
        double[] outputs = new double[count];
        table("outputs").stream()
                .filter(row -> row.getAs("output").equals(name))
                .forEach(row -> outputs[row.<Integer>getAs("sample")] = row.getAs("value"));
        return outputs;
    }

    private List<Row> table(String name) {
        return SPARK.session().read().parquet(out() + "/uncertainty/" + name).collectAsList();
    }

    private static double[] unit(int entry) {
        double[] unit = new double[SIZE];
        unit[entry] = 1;
        return unit;
    }

    /** The state at a node, as a functional of the controls. */
    private static double[] state(int node) {
        return Vectors.plus(Vectors.plus(unit(node), 1, unit(A)), (double) node / CELLS, unit(B));
    }

    private double[] rightSide() {
        double[] load = new double[SIZE];
        IntStream.range(0, READ.length).forEach(k -> Vectors.add(load, readings[k] / NOISE / NOISE, state(READ[k])));
        return load;
    }

    private static double deviation(LinearOperator covariance, double[] functional) {
        return Math.sqrt(Vectors.localDot(functional, covariance.times(functional)));
    }

    /** The inverse of a sum of squares: one for each reading, and one for each row of Lindgren's operator. */
    private static LinearOperator covariance(double sd) {
        double[] precision = new double[SIZE * SIZE];
        Arrays.stream(READ).forEach(node -> addSquare(precision, state(node), 1 / NOISE / NOISE));
        double kappa = Math.sqrt(12) / 0.4;
        for (int node = 0; node <= CELLS; node++) {
            boolean end = node % CELLS == 0;
            double mass = (end ? 0.5 : 1) / CELLS;
            double[] row = Vectors.scaled(kappa * kappa * mass + (end ? (Math.sqrt(2) - 1) * kappa : 0), unit(node));
            for (int other : new int[] {node - 1, node + 1}) {
                if (other >= 0 && other <= CELLS) {
                    Vectors.add(row, CELLS, Vectors.plus(unit(node), -1, unit(other)));
                }
            }
            addSquare(precision, row, 1 / (mass * 4 * Math.pow(kappa, 3) * sd * sd));
        }
        return new DenseLu(precision, Vectors.constant(SIZE, 1));
    }

    private static void addSquare(double[] matrix, double[] vector, double weight) {
        Arrays.setAll(matrix, k -> matrix[k] + weight * vector[k / SIZE] * vector[k % SIZE]);
    }
}
