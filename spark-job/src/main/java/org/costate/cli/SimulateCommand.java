package org.costate.cli;

import java.util.concurrent.Callable;
import org.costate.input.InputException;
import org.costate.input.Place;
import org.costate.results.Command;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@CommandLine.Command(
        name = "simulate",
        description = "Solve the equations alone, with the controls at their initial values.",
        sortOptions = false,
        footer = {
            "  costate simulate demo/case.toml",
            "  costate simulate rod.toml --set control.beta.initial=10 --noise 0.01"
        })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class SimulateCommand implements Callable<Integer> {
    @Spec
    CommandSpec spec;

    @Mixin
    NewRun run;

    @Option(
            names = "--noise",
            paramLabel = "SIGMA",
            description = "Add Gaussian noise of this standard deviation to the values in sensors.csv.")
    double noise;

    @Option(names = "--seed", paramLabel = "N", description = "The seed of the noise. Default: 0.")
    long seed;

    @Override
    public Integer call() {
        if (!Double.isFinite(noise) || noise < 0) {
            throw new InputException(Place.of("--noise " + noise), "a standard deviation is finite and not negative");
        }
        return run.start(Command.SIMULATE, noise, seed, spec.commandLine());
    }
}
