package org.costate.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.costate.verification.ShapeCases.solved;

import org.costate.part.MeshSource;
import org.costate.steady.Meshes;
import org.junit.jupiter.api.Test;

/** Problems in SI units whose optimal shapes are known exactly. */
class ShapeEngineeringIT {

    /** Under a biaxial load the stiffest hole is the ellipse whose axes are as the stresses (Cherepanov, 1974). */
    @Test
    void aHoleInASteelPlateBecomesAnEllipse() {
        MeshSource quarter = Meshes.mapped(2, 12, true, 2, p -> polar(0.01 * Math.pow(30, p[0]), p[1]));
        Posed posed = solved(Posed.on(quarter, """
                [state]
                u = { element = "P2", shape = "vector", test = "v" }
                [shape]
                moving = "left"
                sliding = ["bottom", "top"]
                [define]
                strain = "sym(grad(u))"
                stress = "210e9/1.3*(strain + 0.3/0.7*tr(strain)*I)"
                load = "[[100e6, 0], [0, 50e6]]*n"
                [equations]
                weak = "inner(stress, grad(v))*dx - dot(load, v)*ds(right)"
                [[dirichlet]]
                field = "dot(u, n)"
                on = ["bottom", "top"]
                value = 0
                [[constraints]]
                name = "hole"
                value = "-dot([x, y], n)/2*ds(left)"
                lower = "pi*0.01^2/4"
                [objective]
                minimize = "dot(load, u)*ds(right)"
                [outputs]
                ratio = "(0.3 - 1*ds(bottom)) / (0.3 - 1*ds(top))"
                hoop = "sqrt((tr(stress)^2*ds(left)) / (1*ds(left)))"
                """, 3));
        assertThat(posed.output("ratio")).isCloseTo(2, withinPercentage(2));
        assertThat(posed.output("hoop")).isCloseTo(150e6, withinPercentage(1));
    }

    /** A given amount of insulation loses least if it is concentric. */
    @Test
    void theInsulationOfAPipeBecomesConcentric() {
        MeshSource quarter = Meshes.mapped(
                2, 6, false, 2, p -> polar(0.05 + p[0] * (0.05 + 0.025 * Math.cos(Math.PI * p[1])), p[1]));
        Posed posed = solved(Posed.on(quarter, """
                [state]
                T = { element = "P2", test = "v" }
                [shape]
                moving = "right"
                sliding = ["bottom", "top"]
                [equations]
                weak = "0.04*dot(grad(T), grad(v))*dx + 10*(T - 290)*v*ds(right)"
                [[dirichlet]]
                field = "T"
                on = "left"
                value = 450
                [[constraints]]
                name = "wool"
                value = "4*dx"
                upper = "pi*(0.1^2 - 0.05^2)"
                [objective]
                minimize = "4*10*(T - 290)*ds(right)"
                """, 2));
        double resistance = Math.log(2) / (2 * Math.PI * 0.04) + 1 / (2 * Math.PI * 0.1 * 10);
        assertThat(posed.objective()).isCloseTo(160 / resistance, withinPercentage(0.01));
    }

    /** The slowest mode of a slab falls as exp(-π² κ t / 4L²), so one thickness leaves half of it after a minute. */
    @Test
    void aSlabCoolsByHalfInAMinute() {
        Posed posed = solved(Posed.text("""
                [mesh]
                box = { size = [0.02], cells = [20] }
                [parameters]
                kappa = 1.2e-5
                exact = "pi/2*sqrt(kappa*60/log(2))"
                [state]
                T = { element = "P2", test = "v", start = "300 + 100*cos(pi/2*x/exact)" }
                [shape]
                moving = "right"
                [time]
                end = 60
                steps = 40
                scheme = "crank-nicolson"
                [equations]
                weak = "(dt(T)*v + kappa*dot(grad(T), grad(v)))*dx"
                [[dirichlet]]
                field = "T"
                on = "right"
                value = 300
                [objective]
                minimize = "final(at((T - 350)^2, [0]))"
                [outputs]
                share = "(1*dx)/exact"
                """, 2));
        assertThat(posed.output("share")).isCloseTo(1, withinPercentage(0.02));
    }

    /** Of all pellets of one volume, the ball holds the most heat: T = q (R² - r²) / 6k. */
    @Test
    void aHeatedCubeBecomesABall() {
        Posed posed = solved(Posed.text("""
                [mesh]
                box = { size = [0.005, 0.005, 0.005], cells = [4, 4, 4] }
                [state]
                T = { element = "P2", test = "v" }
                [shape]
                moving = ["right", "top", "back"]
                sliding = ["left", "bottom", "front"]
                [equations]
                weak = "(3*dot(grad(T), grad(v)) - 3e8*v)*dx"
                [[dirichlet]]
                field = "T"
                on = ["right", "top", "back"]
                value = 600
                [[constraints]]
                name = "volume"
                value = "8*dx"
                equals = 1e-6
                [objective]
                minimize = "-8*(T - 600)*dx / 1e-6"
                """, 3));
        double radius = Math.cbrt(3e-6 / (4 * Math.PI));
        assertThat(-posed.objective()).isCloseTo(3e8 * radius * radius / (15 * 3), withinPercentage(0.5));
    }

    private static double[] polar(double radius, double share) {
        return new double[] {radius * Math.cos(Math.PI / 2 * share), radius * Math.sin(Math.PI / 2 * share), 0};
    }
}
