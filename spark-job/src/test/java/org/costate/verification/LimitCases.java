package org.costate.verification;

/** Cases with pointwise constraints or L1 costs whose optima are known. */
public final class LimitCases {
    /**
     * A string is lifted by the least load, until it clears a narrow peak of the given height. It touches at one point, as a beam
     * under a point force does: the objective is 24 height², and its derivative by the height is 48 height.
     */
    public static final String PEAK = """
            [mesh]
            box = { size = [1], cells = [16] }
            [parameters]
            height = 0.5
            unit = 1
            base = 0
            [state]
            u = { element = "P2", test = "v", initial = "base" }
            [control]
            f = { element = "P1" }
            [equations]
            weak = "(dot(grad(u), grad(v)) - unit*f*v)*dx"
            [[dirichlet]]
            field = "u"
            value = "base"
            [[constraints]]
            name = "clearance"
            pointwise = "u"
            lower = "base + unit*(height - 50*(x - 0.5)^2)"
            [objective]
            minimize = "f^2/2*dx"
            """;

    /** The control is the state's slope, and wants to be 2x. It stops at 1, so the objective is 1/12. */
    public static final String SLOPE = """
            [mesh]
            box = { size = [1], cells = [8] }
            [state]
            u = { element = "P2", test = "v" }
            [control]
            f = { element = "DG1" }
            [equations]
            weak = "(grad(u)[0] - f)*grad(v)[0]*dx"
            [[dirichlet]]
            field = "u"
            on = "left"
            value = 0
            [[constraints]]
            name = "slope"
            pointwise = "dot(grad(u), grad(u))"
            upper = 1
            [objective]
            minimize = "(f - 2*x)^2/2*dx"
            """;

    /** The state is a·x. The greatest a is the least limit on the right side, which is 2 in its middle. */
    static final String WALL = """
            [mesh]
            box = { size = [1, 1], cells = [3, 4] }
            [state]
            u = { element = "P2", test = "v" }
            [control]
            a = {}
            [equations]
            weak = "dot(grad(u), grad(v))*dx - a*v*ds(right)"
            [[dirichlet]]
            field = "u"
            on = "left"
            value = 0
            [[constraints]]
            name = "wall"
            pointwise = "u"
            on = "right"
            upper = "2 + (y - 0.5)^2"
            [objective]
            minimize = "-u*dx"
            """;

    /** A tank is filled as fast as its limit lets it. The steps are 0.1 long. */
    public static final String TANK = """
            [mesh]
            box = { size = [1], cells = [3] }
            [time]
            end = 1
            steps = 10
            scheme = "backward-euler"
            [state]
            u = { element = "P1", test = "v" }
            [control]
            q = { in_time = "P0", lower = 0, upper = 5 }
            [equations]
            weak = "(dt(u)*v + dot(grad(u), grad(v)) - q*v)*dx"
            [[constraints]]
            name = "level"
            pointwise = "u"
            upper = "t^2"
            [objective]
            minimize = "(u - 3)^2*dx"
            [outputs]
            last = "at(u, [0.5])"
            """;

    /** A plate in SI units that is heated within bounds, and under a limit that holds on much of it. */
    static final String PLATE = """
            [mesh]
            box = { size = [0.2, 0.1], cells = [8, 4] }
            [state]
            T = { element = "P1", test = "v", initial = 293 }
            [control]
            q = { element = "P1", lower = 0, upper = 2e6 }
            [equations]
            weak = "(15*dot(grad(T), grad(v)) - q*v)*dx"
            [[dirichlet]]
            field = "T"
            value = 293
            [[constraints]]
            name = "limit"
            pointwise = "T"
            upper = 345
            [objective]
            minimize = "((T - 360)^2 + 1e-11*q^2)/2*dx"
            """;

    /** The controls want the given values, and an L1 cost shrinks each towards its kink by its weight. */
    static final String SHRINKAGE = """
            [mesh]
            box = { size = [1], cells = [10] }
            [state]
            u = { element = "P1", test = "v" }
            [control]
            f = { element = "P0", upper = 0.55 }
            k = { shape = 3, initial = 0.3 }
            [equations]
            weak = "(u - f - k[0] - k[1] - k[2])*v*dx"
            [objective]
            minimize = "((f - (2*x - 1))^2/2 + 0.2*abs(f))*dx + misfit + 0.5*abs(k[0]) + abs(k[1])/2 + 0.25*abs(2 - 2*k[2])"
            [define]
            misfit = "((k[0] - 2)^2 + (k[1] - 0.1)^2 + (k[2] - 1.2)^2)/2"
            [outputs]
            zero = "where(abs(f) > 0, 0, 1)*dx"
            first = "at(f, [0.05])"
            last = "at(f, [0.95])"
            """;

    private LimitCases() {}
}
