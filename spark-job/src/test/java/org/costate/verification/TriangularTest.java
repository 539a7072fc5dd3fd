package org.costate.verification;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.costate.linalg.Vectors;
import org.costate.optimise.reduced.Adjoint;
import org.costate.optimise.reduced.ReducedPoint;
import org.costate.optimise.reduced.ReducedProblem;
import org.costate.problem.Iterate;
import org.costate.team.Worker;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Equations that are solved block by block, against Newton's method on all of them together. */
class TriangularTest {
    /** A filter feeds a nonlinear conductor and a solid on an inclined roller, which the heat also strains. */
    private static final String CHAIN = """
            [mesh]
            box = { size = [0.2, 0.1], cells = [6, 3] }
            [parameters]
            feedback = 0
            [state]
            u = { element = "P1", shape = "vector", test = "v" }
            s = { element = "P1", test = "w", initial = 0.5 }
            T = { element = "P1", test = "q", initial = 300 }
            [control]
            a = { element = "P0", initial = 0.5, lower = 0, upper = 1 }
            [equations]
            weak = '''(7e10*s^3*(inner(sym(grad(u)), grad(v)) - 2e-5*(T - 300)*div(v))
                       + s*T*dot(grad(T), grad(q)) - 1e5*q + feedback*u[0]*q
                       + 1e-3*dot(grad(s), grad(w)) + (s - a)*w)*dx + 1e6*v[1]*ds(right)'''
            [[dirichlet]]
            field = "u"
            on = "left"
            value = 0
            [[dirichlet]]
            field = "dot(u, n)"
            on = "bottom"
            where = "x < 0.1"
            value = 0
            [[dirichlet]]
            field = "T"
            on = "left"
            value = 300
            [objective]
            minimize = "u[1]^2*dx"
            [[constraints]]
            name = "material"
            value = "s*T*dx"
            upper = 3
            """;

    /** The load alone strains the solid, and the objective is its work. */
    private static final String COMPLIANCE =
            CHAIN.replace("2e-5*(T - 300)", "0").replace("u[1]^2*dx", "-3*u[1]*ds(right)");

    @ParameterizedTest
    @CsvSource({"false, 3", "true, 1"})
    void valuesAndDerivativesAreThoseOfTheWhole(boolean compliance, int ranks) {
        double error = Posed.text(compliance ? COMPLIANCE : CHAIN, ranks).ask(worker -> {
            List<double[]> whole = results(worker, ReducedProblem.of(worker));
            List<double[]> blocks = results(worker, ReducedProblem.inBlocks(worker));
            double worst = 0;
            for (int k = 0; k < whole.size(); k++) {
                worst = Math.max(
                        worst,
                        Vectors.norm(worker.comm(), Vectors.plus(blocks.get(k), -1, whole.get(k)))
                                / Vectors.norm(worker.comm(), whole.get(k)));
            }
            return worst;
        });
        assertThat(error).isLessThan(1e-7);
    }

    /** A state that is declared between two that need each other joins their block. */
    @ParameterizedTest
    @CsvSource({"0, s T u", "1, ''"})
    void theBlocksFollowFromTheForm(int feedback, String order) {
        String found = Posed.text(CHAIN, 1, "parameters.feedback=" + feedback)
                .ask(worker -> String.join(
                        " ",
                        worker.problem().triangular().stream()
                                .flatMap(equations -> equations.blocks().stream())
                                .map(block -> String.join("+", block.fields().names()))
                                .toList()));
        assertThat(found).isEqualTo(order);
    }

    @Test
    void theAdjointOfAComplianceTakesNoSolve() {
        String unfiltered = COMPLIANCE.replace("s^3", "a^3");
        int applications = Posed.text(unfiltered, 1).ask(worker -> {
            ReducedProblem problem = ReducedProblem.inBlocks(worker);
            Iterate first = ((ReducedPoint) problem.at(worker.iterate().control(), worker.iterate()))
                    .adjoint(new double[1])
                    .iterate();
            ReducedPoint next = (ReducedPoint) problem.at(Vectors.scaled(1.1, first.control()), first);
            int before = problem.innerIterations();
            assertThat(Vectors.isZero(next.adjoint(new double[1]).gradient())).isFalse();
            return problem.innerIterations() - before;
        });
        assertThat(applications).isZero();
    }

    /** Along a few random steps, each of which starts from the last. */
    private static List<double[]> results(Worker worker, ReducedProblem problem) {
        SplittableRandom random = new SplittableRandom(worker.comm().rank());
        List<double[]> results = new ArrayList<>();
        Iterate near = worker.iterate();
        for (int step = 0; step < 4; step++) {
            double[] control = random.doubles(near.control().length, 0.3, 0.7).toArray();
            ReducedPoint point = (ReducedPoint) problem.at(control, near);
            Adjoint adjoint = point.adjoint(new double[1]);
            near = adjoint.iterate();
            results.addAll(List.of(
                    new double[] {point.objective()},
                    adjoint.gradient(),
                    point.constraintGradient(0),
                    adjoint.hessian(1e-11).times(control)));
        }
        return results;
    }
}
