package org.costate.verification.manufactured;

import static org.costate.verification.manufactured.Conditions.CHANNEL;
import static org.costate.verification.manufactured.Conditions.CLOSED;
import static org.costate.verification.manufactured.Conditions.ENDS;
import static org.costate.verification.manufactured.Conditions.LEFT;
import static org.costate.verification.manufactured.Conditions.LEFT_AND_ROBIN;
import static org.costate.verification.manufactured.Conditions.NEUMANN;
import static org.costate.verification.manufactured.Conditions.PENALTY;
import static org.costate.verification.manufactured.Conditions.ROBIN;

import java.util.List;
import java.util.function.UnaryOperator;
import org.costate.verification.manufactured.Field.Boundary;
import org.costate.verification.manufactured.Field.Si;
import org.costate.verification.manufactured.Physics.Balance;
import org.costate.verification.manufactured.Physics.Response;
import org.costate.verification.manufactured.Physics.Time;

/** Transport of one scalar. Each operator is strictly monotone, so that it has one solution on any grid. */
final class ScalarFamilies {
    /** Rates of reaction that rise with the concentration. */
    private enum Law {
        LINEAR(u -> u),
        CUBIC(u -> u.plus(u.times(u).times(u))),
        EXPONENTIAL(Term::exp),
        SINH(u -> u.times(2).exp().minus(u.times(-2).exp()).times(0.25));

        @SuppressWarnings("ImmutableEnumChecker") // The functions hold no state.
        private final UnaryOperator<Term> rate;

        Law(UnaryOperator<Term> rate) {
            this.rate = rate;
        }
    }

    private ScalarFamilies() {}

    static Physics diffusion(Sampler sampler, ControlKind control) {
        Grid grid = grid(sampler, 1).flattened(sampler, 1000, 2);
        Material k = Material.jumping(sampler, grid, 1e6);
        Conditions conditions = anchoredOrFloating(sampler, control);
        Boundary boundary = conditions.on(grid, sampler);
        boolean floats = conditions == NEUMANN;
        String varying = grid.polynomial(sampler, grid.degree());
        String exact = floats ? varying : "1.5 + " + varying.replace("X", k.potential());
        Si si = floats ? new Si(10, 4e5, 0) : temperature(sampler, 400, 0.1);
        return new Physics(
                grid,
                List.of(new Field("u", grid.degree(), false, true, exact, boundary, si)),
                (field, material) -> List.of(new Balance(
                        material.times(k.value()).times(field.apply("u").grad()), null)),
                new Response(k.least() * Conditions.eigenvalue(boundary, grid), 1, 0, conditions != ROBIN),
                0.1,
                !k.inclusion() && !floats);
    }

    static Physics anisotropy(Sampler sampler, ControlKind control) {
        Grid grid = grid(sampler, 2);
        double across = 1 / sampler.note("anisotropy", sampler.ratio(1e6, 1));
        double angle = sampler.note("angle", sampler.oneOf(List.of(0.0, Math.PI / 2, sampler.uniform(0, Math.PI))));
        Term fibre = Term.of(grid.vector(i -> "" + (i == 0 ? Math.cos(angle) : i == 1 ? Math.sin(angle) : 0)));
        Conditions conditions = anchoredOrFloating(sampler, control);
        Boundary boundary = conditions.on(grid, sampler);
        boolean floats = conditions == NEUMANN;
        String exact = (floats ? "" : "1.5 + ") + grid.polynomial(sampler, grid.degree());
        Si si = floats ? new Si(10, 1e7, 0) : temperature(sampler, 100, 0.01);
        return new Physics(
                grid,
                List.of(new Field("u", grid.degree(), false, true, exact, boundary, si)),
                (field, material) -> {
                    Term slope = field.apply("u").grad();
                    Term flux = slope.times(across).plus(fibre.dot(slope).times(fibre));
                    return List.of(new Balance(material.times(flux), null));
                },
                new Response(conditions == CLOSED ? 1 : across * Conditions.eigenvalue(boundary, grid), 1, 0, false),
                0.01,
                true);
    }

    /** The wind has no divergence and enters only where values are given. */
    static Physics convection(Sampler sampler, ControlKind control) {
        Grid grid = grid(sampler, 1).flattened(sampler, 1000, 2);
        Conditions conditions = Conditions.draw(sampler, control, CLOSED, CHANNEL, ENDS, LEFT, PENALTY, LEFT_AND_ROBIN);
        Boundary boundary = conditions.on(grid, sampler);
        double diffusivity = 1 / sampler.note("Pe", sampler.ratio(1e5, 0));
        double t = grid.thickness();
        String along = grid.dimension() == 1 ? "1" : "1 + " + grid.centred(1) + "/" + t;
        String across = boundary.held().contains("bottom") ? t + "*(0.7 - X)" : "0";
        Term wind = Term.of(grid.vector(i -> i == 0 ? along : i == 1 ? across : "0"));

        // Galerkin's method serves up to a cell Peclet number of a few, and streamline diffusion beyond.
        double step = 1.0 / (grid.cells().get(0) * grid.degree());
        double streamline = step > 5 * diffusivity ? step / 2 : 0;
        String exact = "1.5 + " + grid.polynomial(sampler, grid.degree());
        return new Physics(
                grid,
                List.of(new Field("u", grid.degree(), false, true, exact, boundary, temperature(sampler, 4e5, 1))),
                (field, material) -> {
                    Term slope = field.apply("u").grad();
                    Term flux = slope.times(diffusivity);
                    Term carried = wind.dot(slope);
                    return List.of(new Balance(
                            streamline > 0 ? flux.plus(carried.times(streamline).times(wind)) : flux, carried));
                },
                new Response(1 + diffusivity * Conditions.eigenvalue(boundary, grid), 1, 0, true),
                1,
                true);
    }

    static Physics reaction(Sampler sampler, ControlKind control) {
        Grid grid = grid(sampler, 1).flattened(sampler, 1000, 2);
        Conditions conditions = Conditions.draw(sampler, control, CLOSED, ENDS, LEFT, PENALTY, LEFT_AND_ROBIN, NEUMANN);
        Boundary boundary = conditions.on(grid, sampler);
        double rate = sampler.note("Da", sampler.chance(0.5) ? sampler.ratio(1e6, 0) : 1 / sampler.ratio(1e8, 1));
        Law law = sampler.oneOf(List.of(Law.values()));
        sampler.note(law);
        String exact = "1.5 + " + grid.polynomial(sampler, grid.degree());
        double stiffness = rate + (conditions == NEUMANN ? 0 : Conditions.eigenvalue(boundary, grid));
        return new Physics(
                grid,
                List.of(new Field("u", grid.degree(), false, true, exact, boundary, new Si(1e-3, 1e-4, 0))),
                (field, material) -> List.of(new Balance(
                        material.times(field.apply("u").grad()),
                        law.rate.apply(field.apply("u")).times(rate))),
                new Response(stiffness, 1, law == Law.LINEAR ? 0 : 20 * rate, law == Law.LINEAR),
                1e-4,
                true);
    }

    /** Both schemes are exact for a solution that is linear in time. */
    static Physics heatInTime(Sampler sampler, ControlKind control) {
        Grid grid = grid(sampler, 1).flattened(sampler, 1000, 2);
        Material k = Material.sometimesJumping(sampler, grid, 1e6);
        Conditions conditions = Conditions.draw(sampler, control, CLOSED, ENDS, LEFT, LEFT_AND_ROBIN, NEUMANN);
        Boundary boundary = conditions.on(grid, sampler);
        double fourier = sampler.note("Fo", Math.pow(sampler.ratio(1e3, 1), sampler.sign()));
        Time time = new Time(sampler.integer(3, 8), sampler.chance(0.5), 100);
        sampler.note(time.midpoint() ? "crank-nicolson" : "backward-euler");
        Law law = control == ControlKind.NONE && sampler.chance(0.5) ? Law.CUBIC : Law.LINEAR;
        sampler.note(law);
        String exact = "1.5 + %s + tau*(0.5 + %s)"
                .formatted(grid.polynomial(sampler, grid.degree()), grid.polynomial(sampler, grid.degree()));
        double conduction = conditions == NEUMANN ? 0 : fourier * k.least() * Conditions.eigenvalue(boundary, grid);
        return new Physics(
                grid,
                List.of(new Field("u", grid.degree(), false, true, exact, boundary, temperature(sampler, 400, 0.1))),
                (field, material) -> List.of(new Balance(
                        k.value().times(fourier).times(field.apply("u").grad()),
                        law.rate.apply(field.apply("u")).times(0.3))),
                new Response(1 + conduction, fourier, law == Law.LINEAR ? 0 : 1, false),
                0.1,
                k.uniform(),
                time);
    }

    /** A temperature that half of the time varies about 300 K, by as little as 3 K. */
    static Si temperature(Sampler sampler, double conductivity, double metres) {
        double offset = sampler.chance(0.5) ? sampler.note("offset", sampler.ratio(100, 1)) : 0;
        double kelvins = offset > 0 ? 300 / offset : 10;
        return new Si(kelvins, conductivity * kelvins / (metres * metres), offset);
    }

    static int dimension(Sampler sampler, int least) {
        return Math.max(least, sampler.oneOf(List.of(1, 2, 2, 2, 2, 3, 3)));
    }

    private static Grid grid(Sampler sampler, int leastDimension) {
        return Grid.draw(sampler, dimension(sampler, leastDimension), sampler.integer(1, 2), 1);
    }

    /** Only a simulation floats, since a control of the sources would upset their balance. */
    static Conditions anchoredOrFloating(Sampler sampler, ControlKind control) {
        return control == ControlKind.NONE && sampler.chance(0.2)
                ? Conditions.draw(sampler, control, NEUMANN)
                : Conditions.draw(sampler, control, CLOSED, ENDS, LEFT, PENALTY, LEFT_AND_ROBIN, ROBIN);
    }
}
