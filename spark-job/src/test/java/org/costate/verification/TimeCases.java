package org.costate.verification;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Small cases with time, on built-in grids. */
final class TimeCases {
    /** A linear state, with a coefficient, a source, a start and a boundary value as controls. */
    static final String HEAT = """
            [mesh]
            box = { size = [1, 1], cells = [4, 3] }
            [time]
            end = 0.6
            steps = 7
            scheme = "crank-nicolson"
            [state]
            u = { element = "P2", test = "v", start = "u0" }
            [control]
            m = { element = "P1", initial = "0.2*x" }
            f = { element = "P1", initial = "y" }
            u0 = { element = "P1", initial = "x*y" }
            g = { element = "P1", on = "right", initial = 0.5 }
            c = { initial = 1.5 }
            [equations]
            weak = "(c*dt(u)*v + 0.1*exp(m)*dot(grad(u), grad(v)) + grad(u)[0]*v - sin(3*t)*f^2*v - cos(x - t)*m*v) * dx"
            [[dirichlet]]
            field = "u"
            on = "left"
            value = "t*y"
            [[dirichlet]]
            field = "u"
            on = "right"
            value = "(1 + t)*g"
            [objective]
            minimize = "(u - t*x)^2*(1 + m^2)*dx + final(u^4*ds(top)) + 0.01*(m^2 + f^2 + u0^2)*dx + g^2*ds(right) + c^2"
            [[constraints]]
            name = "heat"
            value = "u^2*dx"
            upper = 100
            """;

    /** Waves whose speed and damping are controls. */
    static final String WAVE = """
            [mesh]
            box = { size = [1, 1], cells = [5, 4], cell = "tensor" }
            [time]
            end = 1
            steps = 30
            scheme = "central"
            lumped = true
            [state]
            u = { element = "P1", test = "v", start = "a*cos(pi*x)" }
            [control]
            m = { element = "P1", initial = "0.3*x*y" }
            a = { initial = 0.5 }
            [equations]
            weak = "((1 + m^2)*dtt(u)*v + exp(m)*dot(grad(u), grad(v)) - 5*sin(5*t)*x*v) * dx + a*dt(u)*v*ds(left)"
            [objective]
            minimize = "0.01*sqrt(dot(grad(m), grad(m)) + 0.1)*dx + 0.01*m^2*dx"
            """;

    /** Two states that react with each other. The capacity depends on a state too. */
    static final String REACTION = """
            [mesh]
            box = { size = [1, 1], cells = [3, 3] }
            [time]
            end = 0.5
            steps = 6
            scheme = "backward-euler"
            [state]
            u = { element = "P1", test = "v", start = "1 + x" }
            w = { element = "P1", test = "s", start = "w0" }
            [control]
            k = { element = "P1", initial = 1 }
            w0 = { element = "P1", initial = "y" }
            [equations]
            weak = '''
              ((1 + w^2)*dt(u)*v + 0.1*(1 + u^2)*dot(grad(u), grad(v)) + k*u*w^2*v) * dx
              + (dt(w)*s + 0.05*dot(grad(w), grad(s)) - k*u*w^2*s + sin(t)*w*s) * dx
            '''
            [objective]
            minimize = "(u*w - 1)^2*dx + final(w^3*dx) + 0.1*(k^2 + w0^2)*dx"
            """;

    /** Navier-Stokes flow in a closed cavity, whose pressure has no time derivative and floats. */
    static final String CAVITY = """
            [mesh]
            box = { size = [1, 1], cells = [3, 3] }
            [time]
            end = 0.5
            steps = 4
            scheme = "crank-nicolson"
            [state]
            u = { element = "P2", shape = "vector", test = "v" }
            p = { element = "P1", test = "q" }
            [control]
            f = { element = "P1", shape = "vector", initial = "[y, 0]" }
            [equations]
            weak = "(dot(dt(u) + grad(u)*u - f, v) + 0.05*inner(grad(u), grad(v)) - p*div(v) - q*div(u)) * dx"
            [[dirichlet]]
            field = "u"
            value = "[16*t*x*(1 - x)*y^2*x*(1 - x), 0]"
            [objective]
            minimize = "(dot(u, u) + p^2 + 0.01*dot(f, f))*dx"
            """;

    /** A release that drifts and spreads. With sensors, its objective is quadratic. */
    static final String RELEASE = """
            [mesh]
            box = { size = [1, 1], cells = [4, 4], cell = "tensor" }
            [time]
            end = 1
            steps = 4
            scheme = "crank-nicolson"
            [state]
            u = { element = "P1", test = "v", start = "u0" }
            [control]
            u0 = { element = "P1" }
            [equations]
            weak = "((dt(u) + 0.2*grad(u)[0])*v + 0.05*dot(grad(u), grad(v))) * dx"
            [objective]
            minimize = "0.02*u0^2/2 * dx"
            """;

    private TimeCases() {}

    /** The case with readings of u at 16 points and 3 times, most of which lie between steps. */
    static String observed(String toml, double end, Path folder) {
        StringBuilder rows = new StringBuilder("x,y,t,value\n");
        for (int i = 0; i < 48; i++) {
            double x = 0.13 + 0.25 * (i % 4);
            double y = 0.11 + 0.26 * (i / 4 % 4);
            double t = end * new double[] {0.37, 0.71, 1}[i / 16];
            rows.append(x + "," + y + "," + t + "," + Math.exp(-4 * Math.hypot(x - 0.4, y - 0.6) - t) + "\n");
        }
        try {
            Path file = Files.writeString(folder.resolve("readings.csv"), rows);
            return toml + "[[observations]]\nfield = \"u\"\nfile = '" + file + "'\nweight = 2\n";
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
