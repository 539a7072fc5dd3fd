package org.costate.cli;

import java.util.Locale;
import java.util.concurrent.Callable;
import org.costate.results.Command;
import org.costate.run.Runner;
import org.costate.taylor.Remainders;
import org.costate.taylor.TaylorTest;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@CommandLine.Command(
        name = "check",
        description = "Read a case, and test its gradient and Hessian by Taylor expansion.",
        sortOptions = false,
        footer = "  costate check demo/case.toml")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class CheckCommand implements Callable<Integer> {
    @Spec
    CommandSpec spec;

    @Mixin
    CaseOptions source;

    @Mixin
    SparkOptions spark;

    @Override
    public Integer call() {
        int partitions = spark.partitions();
        try (Session session = new Session("costate check " + source.name(), spark.master, spec.commandLine())) {
            Console console = session.console();
            Runner runner = new Runner(session::spark, new StepTable(console, Command.SOLVE, step -> {}));
            TaylorTest.Report report = runner.check(source.load(console), partitions, TaylorTest::run);
            print(report, console);
            if (!report.passed()) {
                spec.commandLine()
                        .getErr()
                        .println("The derivatives fail the test. The forms may have no value or no derivative at the"
                                + " first guess, as sqrt, log, abs, min and max may not: try other initial values");
            }
            return report.passed() ? ExitStatus.CONVERGED : ExitStatus.NOT_CONVERGED;
        }
    }

    private static void print(TaylorTest.Report report, Console console) {
        console.line("    step  remainder with the gradient  and with the Hessian");
        double[] steps = report.gradient().steps();
        for (int k = 0; k < steps.length; k++) {
            console.line(String.format(
                    Locale.ROOT,
                    "%8.1e  %27.2e  %20.2e",
                    steps[k],
                    report.gradient().values()[k],
                    report.hessian().values()[k]));
        }
        for (Remainders test : report.all()) {
            String found = test.atRoundingLevel()
                    ? "exact to rounding"
                    : String.format(Locale.ROOT, "order %.2f, expected %d", test.order(), test.expected());
            console.line(test.subject() + ": " + (test.passed() ? "passed" : "FAILED") + " (" + found + ")");
        }
    }
}
