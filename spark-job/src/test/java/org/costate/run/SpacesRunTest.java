package org.costate.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.costate.run.SmallCases.at;
import static org.costate.run.SmallCases.load;
import static org.costate.run.SmallCases.solve;

import java.nio.file.Path;
import java.util.List;
import org.costate.casefile.LoadedCase;
import org.costate.results.Command;
import org.costate.results.Status;
import org.costate.results.Summary;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Runs whose unknowns are not all at the mesh's nodes are stored, resumed and built upon like any other. */
class SpacesRunTest {
    @RegisterExtension
    static final LocalSpark SPARK = new LocalSpark();

    private static final String CHANNEL = """
            [mesh]
            box = { size = [2, 1], cells = [4, 2] }
            refine = 1
            [state]
            u = { element = "P2", shape = "vector", test = "v" }
            c = { element = "DG1", test = "w" }
            s = { element = "P0", test = "r", on = "top" }
            [control]
            f = { element = "P0", coarsen = 1 }
            g = { element = "DG1", on = "bottom" }
            k = { shape = 2, initial = [1, 2] }
            [define]
            cells = "inner(grad(u), grad(v)) + dot(u, v) - f*v[0] - k[0]*v[1] + (c + c^3 - u[0] - u[1])*w"
            [equations]
            weak = "cells*dx + jump(c)*jump(w)*dS + (s - c*k[1])*r*ds(top) - g*w*ds(bottom)"
            [[dirichlet]]
            field = "dot(u, n)"
            value = 0
            [[periodic]]
            from = "left"
            to = "right"
            [objective]
            minimize = "(s - 1 - sin(pi*x))^2*ds(top) + f^2/100*dx + jump(f)^2/100*dS + g^2*ds(bottom) + dot(k, k)/100"
            [outputs]
            force = "f^2*dx"
            mass = "c^2*dx"
            """;

    @TempDir
    Path folder;

    @Test
    void aRunResumesOnOtherPartitionsAndServesAsAGivenField() {
        Summary whole = SPARK.runner().start(solve(load(folder, CHANNEL), folder.resolve("whole"), 1));
        assertThat(whole.status()).isEqualTo(Status.CONVERGED);

        Path out = folder.resolve("out");
        Summary cut = SPARK.runner().start(solve(load(folder, CHANNEL, "solver.max_iterations=3"), out, 2));
        assertThat(cut.status()).isEqualTo(Status.NOT_CONVERGED);
        Summary resumed = SPARK.runner().resume(at(out), 3, List.of("solver.max_iterations=100"));
        assertThat(resumed.status()).isEqualTo(Status.CONVERGED);
        assertThat(resumed.objective()).isCloseTo(whole.objective(), withinPercentage(1e-8));
        assertThat(resumed.scalars().get("k[1]")).isCloseTo(whole.scalars().get("k[1]"), withinPercentage(1e-4));

        LoadedCase later = load(folder.resolve("later"), """
                [mesh]
                box = { size = [2, 1], cells = [4, 2] }
                refine = 2
                [given]
                f = { run = "../../out", field = "f" }
                c = { run = "../../out", field = "c" }
                [state]
                u = { element = "DG1", test = "v" }
                [equations]
                weak = "(u - c)*v*dx"
                [outputs]
                force = "f^2*dx"
                mass = "u^2*dx"
                """);
        Summary built = SPARK.runner()
                .start(new Job(Command.SIMULATE, later, at(folder.resolve("built")), Job.Options.of(2, false)));
        resumed.outputs()
                .forEach((name, value) ->
                        assertThat(built.outputs().get(name)).isCloseTo(value, withinPercentage(1e-5)));
    }
}
