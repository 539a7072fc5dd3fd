package org.costate.cli;

import java.io.PrintWriter;
import java.util.Locale;
import java.util.Map;
import org.costate.results.Command;
import org.costate.results.Status;
import org.costate.results.Summary;

/** The last words of a run. */
final class Closing {
    private Closing() {}

    /** Returns the exit status. */
    static int print(Summary summary, String directory, PrintWriter out, PrintWriter err) {
        if (summary.status() == Status.FAILED) {
            err.println(directory + ": failed: " + summary.message());
            return ExitStatus.FAILED;
        }
        boolean converged = summary.status() == Status.CONVERGED;
        out.printf(
                Locale.ROOT,
                "%n%s %s (%s), %.1f s%n",
                converged ? "Converged in" : "Not converged after",
                Words.count(summary.newtonIterations(), "step"),
                Words.count(summary.krylovIterations(), "Krylov iteration"),
                summary.seconds());
        if (summary.command() == Command.SOLVE) {
            print(Map.of("objective", summary.objective()), out);
            print(summary.scalars(), out);
        }
        print(summary.outputs(), out);
        summary.constraints()
                .forEach((name, constraint) -> line(
                        name,
                        Words.number(constraint.value()) + " (multiplier " + Words.number(constraint.multiplier())
                                + ")",
                        out));
        out.println("Results are in " + directory);
        summary.warnings().forEach(warning -> err.println("warning: " + warning));
        if (!converged) {
            err.println(directory + ": not converged: " + summary.message());
        }
        return converged ? ExitStatus.CONVERGED : ExitStatus.NOT_CONVERGED;
    }

    private static void print(Map<String, Double> values, PrintWriter out) {
        values.forEach((name, value) -> line(name, Words.number(value), out));
    }

    private static void line(String name, String value, PrintWriter out) {
        out.printf(Locale.ROOT, "  %-16s %s%n", name, value);
    }
}
