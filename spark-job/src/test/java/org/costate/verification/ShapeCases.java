package org.costate.verification;

import org.costate.methods.Methods;
import org.costate.optimise.shape.ShapeMethod;
import org.costate.team.Method;
import org.costate.team.Settings;

/** Shape problems with exact optima, on meshes that take a moment. */
public final class ShapeCases {
    /** A quarter of the stiffest bar in torsion, which is a disc (Pólya, 1948). Its objective is -1/(2π). */
    public static final String QUARTER = """
            [mesh]
            box = { size = [1, 1], cells = [6, 6] }
            [state]
            u = { element = "P2", test = "v" }
            [shape]
            moving = ["right", "top"]
            sliding = ["left", "bottom"]
            [equations]
            weak = "(dot(grad(u), grad(v)) - v) * dx"
            [[dirichlet]]
            field = "u"
            on = ["right", "top"]
            value = 0
            [[constraints]]
            name = "area"
            value = "1*dx"
            upper = 1
            [objective]
            minimize = "-u*dx"
            [outputs]
            radius = "1*ds(bottom)"
            inner = "at(u, [0.3, 0.4])"
            """;

    public static final double QUARTER_OPTIMUM = -1 / (2 * Math.PI);

    /** The stiffest rectangle of area 1 is the square. */
    public static final String RECTANGLE = """
            [mesh]
            box = { size = [2, 0.5], cells = [6, 6] }
            [state]
            u = { element = "P2", test = "v" }
            [control]
            stretch = { initial = 0.7 }
            [shape]
            displacement = "[(stretch - 1)*x, (1/stretch - 1)*y]"
            [equations]
            weak = "(dot(grad(u), grad(v)) - v) * dx"
            [[dirichlet]]
            field = "u"
            value = 0
            [objective]
            minimize = "-u*dx"
            """;

    private ShapeCases() {}

    /** The method that a run of the case would take. */
    public static Method method(Posed posed) {
        Settings settings = posed.loaded.settings();
        return posed.loaded.definition().hasFreeBoundaries() ? ShapeMethod.of(settings) : Methods.optimiser(settings);
    }

    static Posed solved(Posed posed) {
        return posed.converged(method(posed));
    }
}
