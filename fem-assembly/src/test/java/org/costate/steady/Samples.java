package org.costate.steady;

import java.util.Random;
import org.costate.model.CaseBuilder;
import org.costate.part.MeshSource;

/** A nonlinear case for each kind of control. */
enum Samples {
    DISTRIBUTED(heat("exp(m)", "m*v*dx")
            .control("m", 1, false)
            .minimize("(u^4 + u*m^2 + sqrt(1 + dot(grad(m), grad(m))))*dx")
            .constraint("heat", "u^2*m*dx + u^3*ds(right)", "0", null)),
    REGION(insulated("1", "m^3*v*dx").control("m", 2, false, "east").refine(1).minimize("(u^3 + m^2*u)*dx")) {
        @Override
        MeshSource mesh() {
            return Meshes.mixed();
        }
    },
    BOUNDARY(heat("1", "m*u*v*ds(right, top)")
            .control("m", 1, false, "right", "top")
            .minimize("u^3*dx + (m^4 + u*dot(grad(m), grad(m)))*ds(right)")),
    DIRICHLET(heat("1", "0*v*dx")
            .control("m", 2, false, "top")
            .dirichlet("u", "m", "top")
            .minimize("u^4*dx + m^3*ds(top)")
            .observe("u", 3, new double[] {0.4, 0.9, 0.5, 0.5}, new double[0], new double[] {1, 2})),
    LINEAR_DIRICHLET(heat("1", "0*v*dx")
            .control("m", 1, false, "top")
            .dirichlet("u", "m", "top")
            .minimize("u^4*dx + m^3*ds(top)")
            .observe("u", 3, new double[] {0.4, 0.9}, new double[0], new double[] {1})),
    SCALAR(heat("exp(a*u)", "b*v*ds(right)")
            .control("a", 0, false)
            .control("b", 0, false)
            .dirichlet("u", "b*x", "top")
            .minimize("a*u^3*dx + a^2*b^2")
            .constraint("size", "u*b*dx + a^3", "1", "1")),
    COARSENED(heat("exp(m)", "0*v*dx")
            .refine(1)
            .control("m", 2, false)
            .with(null, null, null, 1)
            .minimize("(u^3 + m^4)*dx")),
    CLOSED_FLOW(flow().dirichlet("u", "[y*(1 - y), 0]", "left", "right", "bottom")
            .control("d", 2, true, "top")
            .dirichlet("u", "d", "top")
            .minimize("(dot(u, u)^2 + p^3)*dx + dot(d, d)*ds(top)")
            .observe("u[1]", 2, new double[] {0.4, 0.9}, new double[0], new double[] {1})),
    STABILISED_FLOW(flow().dirichlet("u", "[1, 0]", "left", "bottom")
            .control("f", 1, true)
            .weak("(inner(grad(u), grad(v)) - p*div(v) - q*div(u) + dot(grad(u)*u - f, v)"
                    + " + h*dot(grad(u)*u - div(grad(u)) + grad(p) - f, grad(v)*u + h*div(grad(v))))*dx")
            .minimize("dot(u, f)^2*dx")) {
        @Override
        MeshSource mesh() {
            return Meshes.bent(2, 3, true, 2);
        }
    },
    FLOW_IN_SPACE(flow().dirichlet("u", "[y*z, 0, x]", "left", "bottom")
            .control("d", 1, true, "top")
            .dirichlet("u", "d", "top")
            .minimize("dot(u, u)^2*dx")) {
        @Override
        MeshSource mesh() {
            return Ranks.box(3, 2, false);
        }
    };

    @SuppressWarnings("ImmutableEnumChecker") // No test changes it.
    final CaseBuilder source;

    Samples(CaseBuilder source) {
        this.source = source;
    }

    MeshSource mesh() {
        return Ranks.box(2, 3, false);
    }

    static double[] noise(Random random, int size) {
        return random.doubles(size, -0.5, 0.5).toArray();
    }

    private static CaseBuilder heat(String conductivity, String source) {
        return insulated(conductivity, source).dirichlet("u", "1 + y", "left");
    }

    private static CaseBuilder insulated(String conductivity, String source) {
        return new CaseBuilder()
                .state("u", "v", 2, false)
                .weak("(" + conductivity + "*dot(grad(u), grad(v)) + u^3*v)*dx - " + source);
    }

    private static CaseBuilder flow() {
        return new CaseBuilder()
                .state("u", "v", 2, true)
                .state("p", "q", 1, false)
                .weak("(inner(grad(u), grad(v)) + dot(grad(u)*u, v) - p*div(v) - q*div(u))*dx");
    }
}
