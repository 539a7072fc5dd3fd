package org.costate.verification.manufactured;

import java.util.ArrayList;
import java.util.List;
import org.costate.verification.manufactured.Field.Boundary;

/** The kinds of boundary conditions. A side that none names has a given flux. */
enum Conditions {
    /** Values on all sides. */
    CLOSED,
    /** Values on all sides but the right. */
    CHANNEL,
    /** Values on the left and right. */
    ENDS,
    /** Values on the left. */
    LEFT,
    /** Values on the left, by a penalty. */
    PENALTY,
    /** Values on the left, and transfer on the right. */
    LEFT_AND_ROBIN,
    /** Transfer on the right, which may be weak. */
    ROBIN,
    /** Fluxes alone. */
    NEUMANN;

    /** One of the choices that has room for the control. */
    static Conditions draw(Sampler sampler, ControlKind control, Conditions... choices) {
        List<Conditions> fitting = new ArrayList<>(List.of(choices));
        if (control == ControlKind.FLUX) {
            fitting.removeAll(List.of(CLOSED, ENDS));
        } else if (control == ControlKind.DIRICHLET) {
            fitting.removeAll(List.of(PENALTY, ROBIN, NEUMANN));
        }
        Conditions drawn = sampler.oneOf(fitting);
        sampler.note(drawn);
        return drawn;
    }

    Boundary on(Grid grid, Sampler sampler) {
        return switch (this) {
            case CLOSED -> Boundary.fixed(grid.sides());
            case CHANNEL -> Boundary.fixed(grid.sidesButRight());
            case ENDS -> Boundary.fixed(List.of("left", "right"));
            case LEFT -> Boundary.fixed(List.of("left"));
            case PENALTY -> new Boundary(List.of(), sampler.note("factor", 1e3 * sampler.ratio(1e27, 0)), 0);
            case LEFT_AND_ROBIN ->
                new Boundary(List.of("left"), 0, sampler.note("Bi", Math.pow(sampler.ratio(1e4, 0), sampler.sign())));
            case ROBIN -> new Boundary(List.of(), 0, sampler.note("Bi", 1 / sampler.ratio(1e6, 1)));
            case NEUMANN -> Boundary.NATURAL;
        };
    }

    /** The order of the Laplacian's least eigenvalue, leaving out a constant that floats. */
    static double eigenvalue(Boundary boundary, Grid grid) {
        if (boundary.held().contains("bottom")) {
            return 1 / (grid.thickness() * grid.thickness());
        }
        return boundary.held().isEmpty() && boundary.robin() > 0 ? boundary.robin() : 1;
    }
}
