package org.costate.verification;

/** Rods whose exact solutions lie in the finite element space, so that all their error is the time scheme's. */
final class SchemeCases {
    /** A nonlinear store of heat whose capacity changes with time too. The exact solution is that for m = 0 and g = 0. */
    static final String FIRST_ORDER = """
            [mesh]
            box = { size = [1], cells = [4] }
            [time]
            end = 1
            steps = 8
            scheme = "bdf2"
            [state]
            u = { element = "P1", test = "v", start = "1 + x + m" }
            [control]
            m = { element = "P1" }
            g = {}
            [define]
            U = "(1 + x)*cos(2*t) + t"
            H = "(1 + t)*u + u^3/3 + m*u^2"
            [equations]
            weak = "((dt(H) - dt((1 + t)*U + U^3/3))*v + exp(m)*dot(grad(u), grad(v)) - dot(grad(U), grad(v)))*dx"
            [[dirichlet]]
            field = "u"
            on = "left"
            value = "U + g*t + g^2"
            [objective]
            minimize = "(u - 1)^2*dx + final(u^3*dx) + m^2*dx + g^2"
            [outputs]
            error = "sqrt((u - U)^2*dx)"
            """;

    /** A damped wave u, a state q that relaxes, and a potential p, each of which acts on the others. */
    static final String MIXED = """
            [mesh]
            box = { size = [1], cells = [4] }
            [time]
            end = 1
            steps = 16
            scheme = "newmark"
            [state]
            u = { element = "P1", test = "v", start = "1 + x + m", start_rate = "(1 + x)*(1 + g^2) + m" }
            q = { element = "P1", test = "r", start = "x + g" }
            p = { element = "P1", test = "s" }
            [control]
            m = { element = "P1" }
            g = {}
            [define]
            U = "(1 + x)*(cos(2*t) + t)"
            Q = "x*exp(-t) + sin(t)"
            P = "(2 - x)*cos(t + 1)"
            [parameters]
            cubic = 1
            [equations]
            weak = '''
              ((1 + m^2)*dtt(u) - dtt(U) + 0.3*dt(u - U) + cubic*(u^3 - U^3) + dt(q - Q)/5)*v*dx
              + dot(grad(exp(m)*u - U + 0.02*dt(u - U) + (p - P)/2), grad(v))*dx
              + (dt(q + cubic*q^3) - dt(Q + cubic*Q^3) + 2*(q - Q) - dt(u - U)/5 + (p - P))*r*dx
              + (dot(grad(p - P - (u - U)/2), grad(s)) - (q - Q)*s)*dx
            '''
            [[dirichlet]]
            field = "u"
            on = "left"
            value = "U + g*t"
            [[dirichlet]]
            field = "p"
            on = "right"
            value = "P + g"
            [objective]
            minimize = "((u - 1)^2 + q^2 + p^2)*dx + final(u*q*p*dx) + m^2*dx + g^2"
            [outputs]
            error = "sqrt((u - U)^2*dx)"
            error_q = "sqrt((q - Q)^2*dx)"
            error_p = "sqrt((p - P)^2*dx)"
            """;

    /** A slab of wax that melts under a flux, in SI units. */
    static final String MELTING = """
            [mesh]
            box = { size = [0.02], cells = [10] }
            [time]
            end = 1200
            steps = 8
            scheme = "backward-euler"
            conservative = true
            [state]
            T = { element = "P1", test = "v", start = 295 }
            [define]
            H = "1.6e6*T + 1.6e8*(1 + tanh((T - 300)/0.5))/2"
            [equations]
            weak = "(dt(H)*v + 0.2*dot(grad(T), grad(v)))*dx - 1000*v*ds(left)"
            [outputs]
            stored = "(H - 1.6e6*295)*dx"
            """;

    private SchemeCases() {}
}
