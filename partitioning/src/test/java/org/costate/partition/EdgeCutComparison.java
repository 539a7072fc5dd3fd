package org.costate.partition;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.costate.gmsh.GmshReader;
import org.costate.mesh.Adjacency;

/** Prints the edge cuts of {@link Partitioner} and of METIS's {@code gpmetis} on the same graphs, for 2 to 32 parts. */
public final class EdgeCutComparison {
    private EdgeCutComparison() {}

    public static void main(String[] meshFiles) throws IOException, InterruptedException {
        System.out.println("mesh\tcells\tparts\tcut\tgpmetis\tratio\timbalance\tmilliseconds");
        for (String file : meshFiles) {
            try (InputStream in = Files.newInputStream(Path.of(file))) {
                Adjacency adjacency = GmshReader.read(in, file).adjacency();
                compare(Path.of(file).getFileName(), Graph.ofTable(adjacency.across(), adjacency.sides()));
            }
        }
    }

    private static void compare(Path name, Graph graph) throws IOException, InterruptedException {
        Path file = Files.write(Files.createTempFile("cells", ".graph"), inMetisFormat(graph));
        for (int count = 2; count <= 32; count++) {
            long start = System.nanoTime();
            int[] parts = Partitioner.partition(graph, count);
            long milliseconds = (System.nanoTime() - start) / 1_000_000;
            int cut = graph.cut(parts);
            int theirs = graph.cut(gpmetis(file, count));
            System.out.printf(
                    Locale.ROOT,
                    "%s\t%d\t%d\t%d\t%d\t%.3f\t%.4f\t%d%n",
                    name,
                    graph.size(),
                    count,
                    cut,
                    theirs,
                    (double) cut / theirs,
                    imbalance(parts, count),
                    milliseconds);
        }
        Files.delete(file);
    }

    /** The largest relative difference between the size of a part and the mean. */
    private static double imbalance(int[] parts, int count) {
        int[] sizes = new int[count];
        IntStream.of(parts).forEach(part -> sizes[part]++);
        IntSummaryStatistics range = IntStream.of(sizes).summaryStatistics();
        return Math.max(range.getMax() / range.getAverage() - 1, 1 - range.getMin() / range.getAverage());
    }

    private static List<String> inMetisFormat(Graph graph) {
        List<String> lines = new ArrayList<>(List.of(graph.size() + " " + graph.starts()[graph.size()] / 2));
        for (int v = 0; v < graph.size(); v++) {
            lines.add(IntStream.range(graph.starts()[v], graph.starts()[v + 1])
                    .mapToObj(e -> Integer.toString(graph.ends()[e] + 1))
                    .collect(Collectors.joining(" ")));
        }
        return lines;
    }

    private static int[] gpmetis(Path graphFile, int count) throws IOException, InterruptedException {
        Process process = new ProcessBuilder("gpmetis", graphFile.toString(), Integer.toString(count))
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
        if (process.waitFor() != 0) {
            throw new IOException("gpmetis ended with status " + process.exitValue());
        }
        Path result = Path.of(graphFile + ".part." + count);
        int[] parts =
                Files.readAllLines(result).stream().mapToInt(Integer::parseInt).toArray();
        Files.delete(result);
        return parts;
    }
}
