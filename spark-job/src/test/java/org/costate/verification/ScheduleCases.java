package org.costate.verification;

/** Small cases with controls in time, on built-in grids. */
final class ScheduleCases {
    /** The controls of each kind and basis, beside a constant one. A form for {@link #HEAT} or {@link #WAVE} follows. */
    private static final String CONTROLS = """
            [mesh]
            box = { size = [1, 1], cells = [3, 2] }
            [control]
            q = { in_time = "P1", intervals = 3, initial = "1 + t" }
            k = { in_time = "P0", intervals = 2, shape = 2, initial = [0.3, "0.5 - t"] }
            f = { in_time = "P1", element = "P1", initial = "y + t*x" }
            w = { in_time = "P0", intervals = 4, element = "P0", shape = "vector", initial = "[0.2*t, 0.1]" }
            g = { in_time = "P0", intervals = 6, element = "P1", on = "right", initial = "0.5*y" }
            b = { in_time = "P1", intervals = 2, initial = 0.4 }
            m = { element = "P1", initial = "0.2*x" }
            [[dirichlet]]
            field = "u"
            on = "left"
            value = "sin(b + t)*y"
            [[dirichlet]]
            field = "u"
            on = "right"
            value = "(1 + t)*g"
            [objective]
            minimize = '''
            ((u - t*x)^2*(1 + k[0]^2) + 0.1*f^2 + 0.01*dot(grad(dt(f)), grad(f)) + dot(w, w)^2 + m^2*(1 + q))*dx + g^4*ds(right)
            + q^4 + 0.1*dt(q)^2*b + exp(t*k[1]) + q*at(u, [0.4, 0.3]) + (b^2 + u*dx)^2
            + over_time((u*dx - t*q)^2*k[0] + (f*dx)^3) + final(u^4*ds(top) + q^3 + (g*u)^2*ds(right))
            '''
            [[constraints]]
            name = "energy"
            value = "q^2*k[0] + over_time(sin(u^2*dx)) + final(b)^2"
            upper = 100
            """;

    static final String HEAT = CONTROLS + """
            [time]
            end = 0.6
            steps = 12
            scheme = "crank-nicolson"
            [state]
            u = { element = "P2", test = "v", start = "q*x*y + f" }
            [equations]
            weak = "((1 + k[1]^2)*dt(u)*v + 0.1*exp(m)*dot(grad(u), grad(v)) + dot(w, grad(u))*v - sin(3*t)*f^2*v - q^2*m*v) * dx"
            """;

    static final String WAVE = CONTROLS + """
            [time]
            end = 0.6
            steps = 12
            scheme = "central"
            [state]
            u = { element = "P1", test = "v", start = "q*x*y", start_rate = "f" }
            [equations]
            weak = "((1 + k[1]^2)*dtt(u)*v + 0.1*exp(m)*dot(grad(u), grad(v)) + dot(w, grad(u))*v - sin(3*t)*f^2*v - q^2*m*v) * dx"
            """;

    /** The state is uniform, and u' = q. The optimum of the limit is q = -sinh(1 - t)/cosh(1), with the value tanh(1)/2. */
    static final String REGULATOR = """
            [mesh]
            box = { size = [1], cells = [3] }
            [time]
            end = 1
            steps = 20
            scheme = "crank-nicolson"
            [state]
            u = { element = "P1", test = "v", start = 1 }
            [control]
            q = { in_time = "P1" }
            [equations]
            weak = "(dt(u)*v + dot(grad(u), grad(v)) - q*v) * dx"
            [objective]
            minimize = "u^2/2*dx + q^2/2"
            [solver]
            method = "gauss-newton-cg"
            """;

    /** A plate that a source in space and time is to keep near a moving pattern. */
    static final String PLATE = """
            [mesh]
            box = { size = [1, 1], cells = [4, 4] }
            [time]
            end = 1
            steps = 64
            scheme = "crank-nicolson"
            [state]
            u = { element = "P1", test = "v" }
            [control]
            q = { in_time = "P1", element = "P1" }
            [equations]
            weak = "(dt(u)*v + 0.1*dot(grad(u), grad(v)) - q*v) * dx"
            [objective]
            minimize = "((u - t*sin(3*x - 4*t)*y)^2 + 0.01*q^2)*dx"
            [solver]
            method = "gauss-newton-cg"
            """;

    private ScheduleCases() {}
}
