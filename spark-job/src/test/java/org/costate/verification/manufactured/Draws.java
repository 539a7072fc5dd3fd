package org.costate.verification.manufactured;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.costate.verification.manufactured.DrawResult.Status;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Solves a sequence of draws and tallies the verdicts. The status is 1 if one is wrong or over 2% do not converge. */
@Command(name = "draws", mixinStandardHelpOptions = true)
public final class Draws implements Callable<Integer> {
    @Parameters(index = "0", paramLabel = "SEED")
    long seed;

    @Parameters(index = "1", paramLabel = "COUNT", defaultValue = "500")
    int count;

    @Option(names = "--family", description = "Only the draws with this family or trait, such as stokes or simulation.")
    List<String> filters = new ArrayList<>();

    @Option(names = "--index", split = ",", description = "Only these draws.")
    List<Integer> indices = new ArrayList<>();

    @Option(names = "--write", description = "Writes the first chosen draw's case file here, and solves nothing.")
    Path file;

    @Option(names = "--set", description = "Overrides a key in every case.")
    List<String> overrides = new ArrayList<>();

    @Option(names = "--mild", description = "Small draws without units or extreme coefficients.")
    boolean mild;

    @Option(names = "--seconds", defaultValue = "60", description = "After this a draw counts as not converged.")
    int seconds;

    public static void main(String[] arguments) {
        System.exit(run(arguments));
    }

    static int run(String... arguments) {
        return new CommandLine(new Draws()).execute(arguments);
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        List<Draw> draws = chosen();
        if (file != null) {
            Files.writeString(file, CaseText.of(draws.get(0)));
            System.out.println(draws.get(0));
            return 0;
        }
        Map<Status, List<Integer>> tally = new EnumMap<>(Status.class);
        List.of(Status.values()).forEach(status -> tally.put(status, new ArrayList<>()));
        for (Draw draw : draws) {
            long start = System.nanoTime();
            DrawResult verdict = limited(draw);
            tally.get(verdict.status()).add(draw.index());
            System.out.printf(Locale.ROOT, "%s | %.2fs %s%n", draw, (System.nanoTime() - start) / 1e9, verdict);
        }
        List<Integer> wrong = tally.get(Status.WRONG);
        List<Integer> failed = tally.get(Status.NOT_CONVERGED);
        System.out.printf(
                "Of %d draws: %d converged and right, %d converged and WRONG %s, %d not converged %s%n",
                draws.size(), tally.get(Status.RIGHT).size(), wrong.size(), wrong, failed.size(), failed);
        return wrong.isEmpty() && 50 * failed.size() <= draws.size() ? 0 : 1;
    }

    private List<Draw> chosen() {
        List<Draw> draws = new ArrayList<>();
        for (int i = 0; i < (indices.isEmpty() ? count : indices.size()); i++) {
            int index = indices.isEmpty() ? i : indices.get(i);
            Draw draw = mild ? Draw.mild(seed, index) : Draw.of(seed, index);
            if (draw.has(filters)) {
                draws.add(draw);
            }
        }
        if (draws.isEmpty()) {
            throw new IllegalArgumentException("no draw has " + filters);
        }
        return draws;
    }

    /** The ranks' threads join the group. A solver heeds no interrupt, and nothing of a stopped one is used again. */
    @SuppressWarnings({"removal", "deprecation"})
    private DrawResult limited(Draw draw) throws InterruptedException {
        ThreadGroup group = new ThreadGroup("draw");
        FutureTask<DrawResult> task = new FutureTask<>(() -> DrawResult.of(draw, overrides.toArray(String[]::new)));
        new Thread(group, task).start();
        try {
            return task.get(seconds, TimeUnit.SECONDS);
        } catch (ExecutionException e) {
            return DrawResult.failed("threw " + e.getCause());
        } catch (TimeoutException e) {
            group.stop();
            return DrawResult.failed("stopped after " + seconds + " s");
        }
    }
}
