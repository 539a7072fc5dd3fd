package org.costate.verification;

/** Small problems in SI units, each of which plain Newton from a zero first guess gets wrong. */
final class EngineeringCases {
    /** A slab of ice on a slope, by Glen's law without regularisation. Its surface moves at A τ³ H⁴ / 2. */
    static final String ICE = """
            [mesh]
            box = { size = [1000], cells = [40] }
            [parameters]
            A = 2.4e-24
            tau = "910*9.81*0.05"
            [state]
            u = { element = "P2", test = "v" }
            [equations]
            weak = "((2*A*dot(grad(u), grad(u)))^(-1/3)*dot(grad(u), grad(v)) - tau*v)*dx"
            [[dirichlet]]
            field = "u"
            on = "left"
            value = 0
            [outputs]
            ratio = "at(u, [1000])/(A/2*tau^3*1000^4)"
            """;

    /** A reaction of order one half, whose rate has an infinite derivative at the first guess. */
    static final String HALF_ORDER = """
            [mesh]
            box = { size = [0.01, 0.01], cells = [8, 8] }
            [state]
            c = { element = "P1", test = "v" }
            [equations]
            weak = "(1e-9*dot(grad(c), grad(v)) + (2e-3*sqrt(c) - 1e-4)*v)*dx"
            [outputs]
            ratio = "c*dx/1e-4/(1e-4/2e-3)^2"
            """;

    /** A body that only radiation cools, which at 0 K has no derivative to fix its level. All its heat must leave. */
    static final String RADIATOR = """
            [mesh]
            box = { size = [0.1, 0.1], cells = [6, 6] }
            [state]
            T = { element = "P2", test = "v" }
            [equations]
            weak = "(20*dot(grad(T), grad(v)) - 1e5*v)*dx + 5.67e-8*(T^4 - 300^4)*v*ds"
            [outputs]
            ratio = "5.67e-8*(T^4 - 300^4)*ds/1e3"
            """;

    /** Water at rest in a tank: the velocity is zero, and so has no size to be measured by. */
    static final String TANK = """
            [mesh]
            box = { size = [2, 1], cells = [20, 10] }
            [state]
            u = { element = "P2", shape = "vector", test = "v" }
            p = { element = "P1", test = "q" }
            [equations]
            weak = "(1e-3*inner(grad(u), grad(v)) + 1000*dot(grad(u)*u, v) - p*div(v) - q*div(u) + 9810*v[1])*dx"
            [[dirichlet]]
            field = "u"
            value = "[0, 0]"
            [outputs]
            ratio = "(at(p, [1, 0]) - at(p, [1, 1]))/9810 + sqrt(dot(u, u)*dx)"
            """;

    /** A steel strip under a tip load P with P L²/(E I) = 2, for which the elastica's tip sinks by 0.49346 L. */
    static final String STRIP = """
            [mesh]
            box = { size = [1, 0.01], cells = [50, 1], cell = "tensor" }
            [parameters]
            young = 2e11
            [state]
            u = { element = "P2", shape = "vector", test = "v" }
            [define]
            F = "[[1, 0], [0, 1]] + grad(u)"
            S = "young*(transpose(F)*F - [[1, 0], [0, 1]])/2"
            [equations]
            weak = "inner(F*S, grad(v))*dx + 2*young*0.01^2/12*v[1]*ds(right)"
            [[dirichlet]]
            field = "u"
            on = "left"
            value = "[0, 0]"
            [outputs]
            ratio = "-at(u[1], [1, 0.005])/0.49346"
            """;

    /**
     * The most power in a copper wire whose mean temperature stays at 400 K. By Kohlrausch's relation, U²/8 is the integral of k/σ
     * from the ends' temperature to the middle's.
     */
    static final String WIRE = """
            [mesh]
            box = { size = [1e-3], cells = [40] }
            [state]
            V = { element = "P2", test = "w" }
            T = { element = "P2", test = "s", initial = 300 }
            [control]
            U = { initial = 0.01, lower = 0 }
            [define]
            sigma = "5.9e7/(1 + 0.0039*(T - 300))"
            [equations]
            weak = "(sigma*dot(grad(V), grad(w)) + 400*dot(grad(T), grad(s)) - sigma*dot(grad(V), grad(V))*s)*dx"
            [[dirichlet]]
            field = "V"
            on = "left"
            value = "U"
            [[dirichlet]]
            field = "V"
            on = "right"
            value = 0
            [[dirichlet]]
            field = "T"
            value = 300
            [objective]
            minimize = "-sigma*dot(grad(V), grad(V))*dx"
            [outputs]
            ratio = "U^2/8/(400/5.9e7*((at(T, [5e-4]) - 300) + 0.0039/2*(at(T, [5e-4]) - 300)^2))"
            [[constraints]]
            name = "hot"
            value = "T*dx/1e-3"
            upper = 400
            """;

    private EngineeringCases() {}
}
