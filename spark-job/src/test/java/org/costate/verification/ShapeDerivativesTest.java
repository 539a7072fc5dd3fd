package org.costate.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.costate.assembly.Discretisation;
import org.costate.assembly.Domains;
import org.costate.constraint.Unknowns;
import org.costate.functional.Outputs;
import org.costate.optimise.shape.ShapeSpace;
import org.costate.problem.Iterate;
import org.costate.shape.MovingDomain;
import org.costate.space.Space;
import org.costate.steady.Meshes;
import org.costate.taylor.TaylorTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The pull-back against the same integrals on the moved mesh, and its derivatives against Taylor's remainders. */
class ShapeDerivativesTest {
    private static final String INTEGRALS = """
            [state]
            u = { element = "P2", test = "v" }
            [control]
            g = { element = "P2", on = "top" }
            [shape]
            moving = "top"
            [equations]
            weak = "dot(grad(u), grad(v))*dx + (u - g)*v*ds(top)"
            [outputs]
            cells = "(x*y*u + grad(u)[0]*grad(u)[1]) * dx"
            second = "(div(grad(u)) + grad(grad(u))[0][1]) * dx"
            flux = "(dot(grad(u), n) + n[0]*y) * ds"
            along = "(grad(g)[0] + dot(grad(g), grad(g))) * ds(top)"
            jumps = "(dot(jump(grad(u)), n) + avg(grad(u)[1])*n[0]^2) * dS"
            """;

    private static final String STEADY = """
            [state]
            u = { element = "P1", test = "v" }
            [control]
            k = { initial = 1 }
            [shape]
            moving = "top"
            [equations]
            weak = "((k + h*u^2)*dot(grad(u), grad(v)) - x*v)*dx + n[1]*u*v*ds(top)"
            [[dirichlet]]
            field = "u"
            on = "left"
            value = "k*sin(y)"
            [objective]
            minimize = "dot(grad(u), n)^2*ds(top) + (u*dx)/(1*dx)"
            """;

    @ParameterizedTest
    @CsvSource({"2, false, 1, 3", "2, true, 2, 1", "3, false, 1, 2"})
    void pulledBackIntegralsAreThoseOfTheMovedMesh(int dimension, boolean tensor, int degree, int ranks) {
        Posed posed = Posed.on(Meshes.bent(dimension, 2, tensor, degree), INTEGRALS, ranks, "mesh.quadrature=6");
        double[][] both = posed.ask(worker -> {
            Unknowns unknowns = worker.get(Discretisation.class).unknowns();
            SplittableRandom random = new SplittableRandom(worker.comm().rank());
            double[] sizes = worker.get(ShapeSpace.class).cellSizes();
            double[] control = Arrays.stream(sizes)
                    .map(size -> random.nextDouble(-0.1, 0.1) * (size > 0 ? size : 10))
                    .toArray();
            double[] state = random.doubles(worker.iterate().state().length).toArray();
            Iterate iterate = new Iterate(state, control, state, new double[0], Map.of());
            Space moved = new Space(
                    unknowns.space().model().unmoved(),
                    worker.get(MovingDomain.class).part(control),
                    worker.comm(),
                    List.of());
            return Stream.of(
                            worker.get(Discretisation.class).quantities().outputs(iterate),
                            new Outputs(new Domains(moved)).evaluate(unknowns.nodal(state, control)))
                    .map(outputs -> outputs.values().stream()
                            .mapToDouble(Double::doubleValue)
                            .toArray())
                    .toArray(double[][]::new);
        });
        assertThat(both[0]).hasSize(5).containsExactly(both[1], within(1e-10));
    }

    @ParameterizedTest
    @CsvSource({"2, true, 2, 3", "3, false, 1, 1"})
    void remaindersFallWithBoundaryIntegralsNormalsAndDirichletValues(
            int dimension, boolean tensor, int degree, int ranks) {
        assertOrders(Posed.on(Meshes.bent(dimension, 2, tensor, degree), STEADY, ranks));
    }

    @Test
    void remaindersFallForADisplacementWithParameters() {
        assertOrders(Posed.on(
                Meshes.bent(2, 2, false, 2),
                STEADY.replace("moving = \"top\"", "displacement = \"[0.1*k^2*y, 0.2*y*sin(k*x)]\""),
                2));
    }

    @Test
    void remaindersFallInTime() {
        assertOrders(Posed.text("""
                [mesh]
                box = { size = [1, 1], cells = [3, 3] }
                [state]
                u = { element = "P1", test = "v", start = "x*y" }
                [shape]
                moving = "top"
                [time]
                end = 0.2
                steps = 3
                scheme = "crank-nicolson"
                [equations]
                weak = "(dt(u)*v + dot(grad(u), grad(v)))*dx + n[1]*u*v*ds(top)"
                [[dirichlet]]
                field = "u"
                on = "left"
                value = "t*y^2"
                [objective]
                minimize = "u^2*ds(top) + final(x*u*dx)"
                """, 2));
    }

    private static void assertOrders(Posed posed) {
        TaylorTest.Report report = TaylorTest.run(posed.team);
        assertThat(report.gradient().order()).isCloseTo(2, within(0.1));
        assertThat(report.hessian().order()).isCloseTo(3, within(0.3));
    }
}
