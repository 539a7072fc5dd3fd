package org.costate.benchmarks;

import java.io.IOException;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.costate.comm.Communicator;
import org.costate.linalg.direct.LuFactors;
import org.costate.linalg.direct.SparseLu;
import org.costate.linalg.sparse.DistributedMatrix;
import org.costate.linalg.sparse.Layout;
import org.costate.linalg.sparse.Pattern;

/**
 * The sparse LU beside MUMPS, on the Jacobian of one case: {@code DirectComparison CASE PEER}. Ours runs twice, since the
 * first run also waits for the compiler. Times are those of one thread on the processor, plus the collector's pauses.
 */
public final class DirectComparison {
    private record Timing(
            String name, double analysis, double factorisation, double solve, double flops, double error) {
        double total() {
            return analysis + factorisation + solve;
        }

        void print(Timing peer) {
            System.out.printf(
                    Locale.ROOT,
                    "  %-14s analyse %5.2f s, factor %5.2f s, solve %5.3f s, %6.1f Gflop, error %.0e, %.2f of MUMPS's time%n",
                    name,
                    analysis,
                    factorisation,
                    solve,
                    flops / 1e9,
                    error,
                    total() / peer.total());
        }
    }

    private DirectComparison() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        DistributedMatrix matrix = (DistributedMatrix)
                Subject.linearised(Subject.of(arguments[0], 1, List.of()).apply(Communicator.alone()))
                        .stateJacobian();
        double[] exact = new SplittableRandom(1).doubles(matrix.rows(), -1, 1).toArray();
        Timing peer = peer(arguments[1], matrix, exact);
        System.out.printf(
                Locale.ROOT, "%s, %,d unknowns%n", Path.of(arguments[0]).getFileName(), matrix.rows());
        peer.print(peer);
        ours("first run", matrix, exact).print(peer);
        ours("second run", matrix, exact).print(peer);
    }

    private static Timing ours(String name, DistributedMatrix matrix, double[] exact) {
        double[] right = matrix.times(exact);
        System.gc();
        double start = seconds();
        SparseLu lu = SparseLu.analyse(matrix.pattern());
        double analysed = seconds();
        LuFactors factors = lu.factor(matrix);
        double factored = seconds();
        double[] solution = factors.times(right);
        double solved = seconds();
        double error = IntStream.range(0, exact.length)
                .mapToDouble(i -> Math.abs(solution[i] - exact[i]))
                .max()
                .orElse(0);
        return new Timing(name, analysed - start, factored - analysed, solved - factored, lu.flops(), error);
    }

    private static double seconds() {
        long pauses = ManagementFactory.getGarbageCollectorMXBeans().stream()
                .mapToLong(GarbageCollectorMXBean::getCollectionTime)
                .sum();
        return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() / 1e9 + pauses / 1e3;
    }

    /** The fastest of MUMPS's orderings. */
    private static Timing peer(String program, DistributedMatrix matrix, double[] exact)
            throws IOException, InterruptedException {
        Path file = Files.createTempFile("matrix", ".bin");
        try {
            Files.write(file, triplets(matrix, exact));
            Process process = new ProcessBuilder(program, file.toString())
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
            String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            if (process.waitFor() != 0) {
                throw new IOException("MUMPS failed: " + output);
            }
            return output.lines()
                    .map(DirectComparison::parse)
                    .min(Comparator.comparingDouble(Timing::total))
                    .orElseThrow();
        } finally {
            Files.delete(file);
        }
    }

    private static Timing parse(String line) {
        String[] words = line.split(" ", -1);
        double[] figures = IntStream.range(1, words.length)
                .mapToDouble(i -> Double.parseDouble(words[i]))
                .toArray();
        return new Timing("MUMPS, " + words[0], figures[0], figures[1], figures[2], figures[3], figures[4]);
    }

    /** The sizes, the rows and the columns from 1, the values, and the solution. */
    private static byte[] triplets(DistributedMatrix matrix, double[] exact) {
        Pattern pattern = matrix.pattern();
        Layout layout = pattern.rows();
        int entries = pattern.entries();
        ByteBuffer bytes =
                ByteBuffer.allocate(8 + 16 * entries + 8 * exact.length).order(ByteOrder.nativeOrder());
        bytes.putInt(exact.length).putInt(entries);
        for (int row = 0; row < layout.points(); row++) {
            for (int block = pattern.start(row); block < pattern.start(row + 1); block++) {
                int column = pattern.column(block);
                for (int k = 0; k < layout.size(row) * layout.size(column); k++) {
                    int at = pattern.blockPosition(row, block) + k;
                    bytes.putInt(8 + 4 * at, 1 + layout.offset(row) + k / layout.size(column));
                    bytes.putInt(8 + 4 * (entries + at), 1 + layout.offset(column) + k % layout.size(column));
                }
            }
        }
        bytes.position(8 + 8 * entries)
                .asDoubleBuffer()
                .put(matrix.values(), 0, entries)
                .put(exact);
        return bytes.array();
    }
}
