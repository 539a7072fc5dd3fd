package org.costate.verification;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.costate.assembly.Discretisation;
import org.costate.problem.Iterate;
import org.junit.jupiter.api.Test;

/** A Navier-Stokes control problem manufactured so that states and multipliers are all known and not zero. */
class ConvergenceRateTest {
    private static final String MANUFACTURED = """
            [mesh]
            box = { size = [1, 1], cells = [8, 8], cell = "simplex" }
            [parameters]
            nu = 0.2
            alpha = 0.1
            [state]
            u = { element = "P2", shape = "vector", test = "v" }
            p = { element = "P1", test = "q" }
            [control]
            d = { element = "P2", shape = "vector" }
            [define]
            U = "[sin(pi*x)^2 * sin(2*pi*y), -sin(2*pi*x) * sin(pi*y)^2]"
            P = "4 * cos(pi*x) * cos(pi*y)"
            psi = "10 * x^2*(1 - x)^2 * y^2*(1 - y)^2"
            L = "[grad(psi)[1], -grad(psi)[0]]"
            M = "sin(2*pi*x)"
            force = "-nu*div(grad(U)) + grad(U)*U + grad(P) - L/alpha"
            target = "U - nu*div(grad(L)) - grad(L)*U + transpose(grad(U))*L + grad(M)"
            [equations]
            weak = "(nu*inner(grad(u), grad(v)) + dot(grad(u)*u - force - d, v) - p*div(v) - q*div(u)) * dx"
            [[dirichlet]]
            field = "u"
            value = "[0, 0]"
            [objective]
            minimize = "(dot(u - target, u - target) + alpha*dot(d, d))/2 * dx"
            [outputs]
            velocity = "sqrt(dot(u - U, u - U) * dx)"
            pressure = "sqrt((p - P)^2 * dx)"
            velocity_multiplier = "sqrt(dot(u - L, u - L) * dx)"
            pressure_multiplier = "sqrt((p - M)^2 * dx)"
            """;

    /** The solution of Biros and Ghattas (2005, part II, section 4.1), which needs a source in both equations. */
    private static final String MATCHING = """
            [mesh]
            box = { size = [1, 1, 1], cells = [2, 2, 2], cell = "simplex" }
            [state]
            u = { element = "P2", shape = "vector", test = "v" }
            p = { element = "P1", test = "q" }
            [control]
            d = { element = "P2", shape = "vector", on = "top" }
            [define]
            U = "[1 - (x^2 + y^2)^2, x, -y]"
            P = "x^2 + y^2 - z^2 + 1"
            force = "-div(grad(U)) + grad(U)*U + grad(P)"
            [equations]
            weak = '''(inner(grad(u), grad(v)) + dot(grad(u)*u - force, v) - p*div(v) - q*(div(u) - div(U))) * dx
                      - dot(grad(U)*n - P*n, v) * ds(right)'''
            [[dirichlet]]
            field = "u"
            on = ["left", "bottom", "back", "front"]
            value = "U"
            [[dirichlet]]
            field = "u"
            on = "top"
            value = "d"
            [objective]
            minimize = "dot(u - U, u - U)/2 * dx + dot(d - U, d - U)/2 * ds(top)"
            [outputs]
            velocity = "sqrt(dot(u - U, u - U) * dx)"
            pressure = "sqrt((p - P)^2 * dx)"
            """;

    @Test
    void statesAndMultipliersConvergeAtTheElementsRates() {
        Posed coarse = Posed.text(MANUFACTURED, 1).solved();
        Posed fine = Posed.text(MANUFACTURED, 2, "mesh.refine=1").solved();
        assertThat(rate(coarse.output("velocity"), fine.output("velocity"))).isGreaterThan(2.9);
        assertThat(rate(coarse.output("pressure"), fine.output("pressure"))).isGreaterThan(1.9);
        assertThat(multiplierRate(coarse, fine, "velocity_multiplier")).isGreaterThan(2.9);
        assertThat(multiplierRate(coarse, fine, "pressure_multiplier")).isGreaterThan(1.9);
    }

    @Test
    void boundaryControlIn3dConvergesAtTheElementsRates() {
        Posed coarse = Posed.text(MATCHING, 1, "mesh.box.cells=[3, 3, 3]").solved();
        Posed fine = Posed.text(MATCHING, 2, "mesh.box.cells=[6, 6, 6]").solved();
        assertThat(rate(coarse.output("velocity"), fine.output("velocity"))).isGreaterThan(2.9);
        assertThat(rate(coarse.output("pressure"), fine.output("pressure"))).isGreaterThan(1.9);
    }

    private static double multiplierRate(Posed coarse, Posed fine, String output) {
        return rate(ofMultipliers(coarse, output), ofMultipliers(fine, output));
    }

    /** An output with the multipliers in place of the states, whose Dirichlet values are zero like theirs. */
    private static double ofMultipliers(Posed posed, String output) {
        return posed.ask(worker -> {
            Iterate at = worker.iterate();
            Iterate swapped =
                    new Iterate(at.multiplier(), at.control(), at.state(), at.constraintMultipliers(), Map.of());
            return worker.get(Discretisation.class)
                    .quantities()
                    .outputs(swapped)
                    .get(output);
        });
    }

    private static double rate(double coarse, double fine) {
        return Math.log(coarse / fine) / Math.log(2);
    }
}
