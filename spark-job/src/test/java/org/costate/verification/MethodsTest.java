package org.costate.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every method and option reaches the optimum that the default does. */
class MethodsTest {
    private static final Map<String, Double> OPTIMA = new ConcurrentHashMap<>();

    @ParameterizedTest
    @ValueSource(
            strings = {
                "preconditioner=p2-approximate",
                "preconditioner=p4-approximate",
                "preconditioner=p2",
                "preconditioner=p4",
                "preconditioner=none",
                "merit=l1",
                "lbfgs_start=frankel",
                "state_preconditioner=schwarz fill=1 overlap=2",
                "state_preconditioner=direct",
                "method=n-rsqp",
                "method=qn-rsqp",
                "method=qn-rsqp merit=l1",
                "method=qn-rsqp lbfgs_start=frankel",
                "method=newton-cg",
                "method=gauss-newton-cg",
                "method=lbfgs"
            })
    void reachesTheSameOptimum(String settings) {
        String[] overrides = Arrays.stream(settings.split(" "))
                .map(setting -> "solver." + setting)
                .toArray(String[]::new);
        for (String toml : List.of(Cases.CHANNEL, Cases.BURGERS, Cases.CLOSED_CHANNEL)) {
            double optimum = OPTIMA.computeIfAbsent(
                    toml,
                    key -> Posed.text(key, 1, "solver.tolerance=1e-10").solved().objective());
            for (int ranks : new int[] {1, 3}) {
                Posed posed = Posed.text(toml, ranks, overrides).solved();
                assertThat(posed.objective()).isCloseTo(optimum, withinPercentage(1e-4));
                assertThat(posed.safeguards()).doesNotContain("newton-cg", "lbfgs", "rounding");
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"schwarz", "block-diagonal", "block-lu", "direct"})
    void everyStatePreconditionerReachesTheOptimumOfStokesFlow(String kind) {
        String stokes = "equations.weak=(inner(grad(u), grad(v))/Re - p*div(v) - q*div(u)) * dx";
        for (String toml : List.of(Cases.CHANNEL, Cases.CLOSED_CHANNEL)) {
            Posed posed = Posed.text(toml, 2, stokes, "solver.state_preconditioner=" + kind)
                    .solved();
            assertThat(posed.objective())
                    .isCloseTo(Posed.text(toml, 1, stokes).solved().objective(), withinPercentage(1e-4));
            assertThat(posed.krylovIterations()).isLessThan(400);
        }
    }
}
