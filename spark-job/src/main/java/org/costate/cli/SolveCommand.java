package org.costate.cli;

import java.util.concurrent.Callable;
import org.costate.results.Command;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@CommandLine.Command(
        name = "solve",
        description = "Find the controls that minimise the objective.",
        sortOptions = false,
        footer = {
            "  costate solve demo/case.toml",
            "  costate solve demo --set parameters.Re=30 --set mesh.refine=1 --out re30",
            "  spark-submit --master yarn costate.jar solve hdfs:///duct/case.toml \\",
            "      --out hdfs:///runs/duct"
        })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class SolveCommand implements Callable<Integer> {
    @Spec
    CommandSpec spec;

    @Mixin
    NewRun run;

    @Override
    public Integer call() {
        return run.start(Command.SOLVE, 0, 0, spec.commandLine());
    }
}
