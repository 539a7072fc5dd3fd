package org.costate.verification;

/** Small cases on built-in grids. */
final class Cases {
    /** Its optimum is alpha / (8 (1 + 4 alpha pi^4)), times the scale. */
    static final String POISSON = """
            [mesh]
            box = { size = [1, 1], cells = [8, 8], cell = "simplex" }
            [parameters]
            alpha = 1e-3
            scale = 1
            weight = 1
            source = 0
            [state]
            u = { element = "P2", test = "v" }
            [control]
            f = { element = "P2" }
            [define]
            target = "sin(pi*x) * sin(pi*y) / (2*pi^2)"
            [equations]
            weak = "weight * (dot(grad(u), grad(v)) - (f + source)*v) * dx"
            [[dirichlet]]
            field = "u"
            value = 0
            [objective]
            minimize = "scale * ((u - target)^2 + alpha*f^2)/2 * dx"
            [outputs]
            heat = "f * dx"
            mean = "u * dx"
            """;

    /** Navier-Stokes flow in a channel, with the velocity of its floor as the control. */
    static final String CHANNEL = """
            [mesh]
            box = { size = [2, 1], cells = [8, 4], cell = "simplex" }
            [parameters]
            Re = 20
            scale = 1
            [state]
            u = { element = "P2", shape = "vector", test = "v" }
            p = { element = "P1", test = "q" }
            [control]
            d = { element = "P2", shape = "vector", on = "bottom" }
            [equations]
            weak = "(inner(grad(u), grad(v))/Re + dot(grad(u)*u, v) - p*div(v) - q*div(u)) * dx"
            [[dirichlet]]
            field = "u"
            on = "left"
            value = "[4*y*(1 - y), 0]"
            [[dirichlet]]
            field = "u"
            on = "top"
            value = "[0, 0]"
            [[dirichlet]]
            field = "u"
            on = "bottom"
            value = "d"
            [objective]
            minimize = "scale * (inner(grad(u), grad(u))/(2*Re) * dx + 0.25*dot(d, d)*ds(bottom))"
            [outputs]
            suction = "dot(u, n)*ds(bottom)"
            """;

    /** The same with the outflow prescribed, so that the pressure floats and the control may move no net mass. */
    static final String CLOSED_CHANNEL = CHANNEL + """
            [[dirichlet]]
            field = "u"
            on = "right"
            value = "[4*y*(1 - y), 0]"
            """;

    static final String BURGERS = """
            [mesh]
            box = { size = [1, 1], cells = [5, 5], cell = "simplex" }
            [state]
            u = { element = "P2", shape = "vector", test = "v" }
            [control]
            d = { element = "P1", shape = "vector" }
            [equations]
            weak = "(0.1*inner(grad(u), grad(v)) + dot(grad(u)*u, v) - dot(d, v)) * dx"
            [[dirichlet]]
            field = "u"
            value = "[0, 0]"
            [[dirichlet]]
            field = "u"
            on = "left"
            value = "[4*y*(1 - y), 0]"
            [objective]
            minimize = "(inner(grad(u), grad(u)) + dot(d, d))/2 * dx"
            """;

    /** The layout of half a square's volume of fluid that dissipates least between an inlet and a narrow outlet. */
    static final String DIFFUSER = """
            [mesh]
            box = { size = [1, 1], cells = [6, 6], cell = "simplex" }
            [state]
            u = { element = "P2", shape = "vector", test = "v" }
            p = { element = "P1", test = "q" }
            [control]
            fluid = { element = "P1", initial = 0.5, lower = 0, upper = 1 }
            [define]
            friction = "25000 * (1 - 1.1*fluid/(fluid + 0.1))"
            [equations]
            weak = "(friction*dot(u, v) + inner(grad(u), grad(v)) - p*div(v) - q*div(u)) * dx"
            [[dirichlet]]
            field = "u"
            value = "[where(x < 1e-9, 4*y*(1 - y), where(x > 1 - 1e-9, 3*max(0, 1 - 36*(y - 0.5)^2), 0)), 0]"
            [objective]
            minimize = "(friction*dot(u, u) + inner(grad(u), grad(u)))/2 * dx"
            [[constraints]]
            name = "volume"
            value = "fluid*dx"
            upper = 0.5
            [outputs]
            volume = "fluid*dx"
            """;

    private Cases() {}
}
