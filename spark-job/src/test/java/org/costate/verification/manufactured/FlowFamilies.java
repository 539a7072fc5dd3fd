package org.costate.verification.manufactured;

import java.util.List;
import org.costate.verification.manufactured.Field.Boundary;
import org.costate.verification.manufactured.Field.Si;
import org.costate.verification.manufactured.Physics.Balance;
import org.costate.verification.manufactured.Physics.Response;

/** Flows on Taylor-Hood elements, which are stable on boxes with two cells or more along each axis. */
final class FlowFamilies {
    /** Below the least eigenvalue of the Stokes operator on the unit square, which is 52. */
    private static final double STABLE_STRAIN = 20;

    private FlowFamilies() {}

    static Physics stokes(Sampler sampler, ControlKind control) {
        Grid grid = grid(sampler, 0).flattened(sampler, 1000, 2);
        Material viscosity = Material.sometimesJumping(sampler, grid, 1e6);
        Boundary walls = walls(sampler, control).on(grid, sampler);
        double drop = Conditions.eigenvalue(walls, grid);

        // A glacier, or water in a microchannel.
        boolean ice = sampler.chance(0.5);
        double metres = ice ? 1e3 : 1e-4;
        double speed = ice ? 1e-6 : 1e-3;
        double stress = (ice ? 1e13 : 1e-3) * speed / metres;
        return new Physics(
                grid,
                List.of(
                        velocity(sampler, grid, walls, 1, new Si(speed, stress / metres, 0)),
                        pressure(sampler, grid, walls, new Si(stress * drop, speed / metres / drop, 0))),
                (field, material) -> {
                    Term u = field.apply("u");
                    Term viscous = material.times(viscosity.value())
                            .times(u.grad().sym().times(2));
                    return List.of(new Balance(stress(viscous, field.apply("p"), drop), null), continuity(u, drop));
                },
                new Response(viscosity.least() * drop, drop, 0, false),
                metres,
                viscosity.uniform());
    }

    /**
     * A stream whose rate of strain is too small to feed a disturbance against viscosity, which is Serrin's condition
     * for a unique flow. The cell Reynolds number stays below 40, since the form is not stabilised.
     */
    static Physics navierStokes(Sampler sampler, ControlKind control) {
        Grid grid = grid(sampler, 0).flattened(sampler, 30, 2);
        Boundary walls = walls(sampler, control).on(grid, sampler);

        // A Dirichlet control starts far from that stream, where only a small Reynolds number keeps the flow unique.
        double most = control == ControlKind.DIRICHLET ? STABLE_STRAIN : 40 / grid.spacing();
        double reynolds = sampler.note("Re", Math.max(sampler.ratio(most, 0), sampler.ratio(most, 0)));
        double friction = Conditions.eigenvalue(walls, grid) / reynolds;
        double drop = Math.max(1, friction);
        double speed = 1e-6 * reynolds / 0.01;
        return new Physics(
                grid,
                List.of(
                        velocity(sampler, grid, walls, strain(reynolds), new Si(speed, 1e3 * speed * speed / 0.01, 0)),
                        pressure(sampler, grid, walls, new Si(1e3 * speed * speed * drop, speed / 0.01 / drop, 0))),
                (field, material) -> {
                    Term u = field.apply("u");
                    return List.of(
                            new Balance(
                                    stress(u.grad().times(1 / reynolds), field.apply("p"), drop),
                                    u.grad().times(u)),
                            continuity(u, drop));
                },
                new Response(3 * friction, drop, 3, false),
                0.01,
                true);
    }

    /** Boussinesq's equations for water, with a Rayleigh number far below the onset of convection cells. */
    static Physics heatAndFlow(Sampler sampler, ControlKind control) {
        Grid grid = grid(sampler, 1).flattened(sampler, 10, 2);
        Boundary walls = walls(sampler, ControlKind.NONE).on(grid, sampler);
        Boundary thermal = Conditions.draw(
                        sampler,
                        control,
                        Conditions.CLOSED,
                        Conditions.CHANNEL,
                        Conditions.LEFT,
                        Conditions.LEFT_AND_ROBIN)
                .on(grid, sampler);
        double reynolds = sampler.note("Re", sampler.ratio(10 / grid.spacing(), 0));
        double peclet = sampler.note("Pe", sampler.ratio(10 / grid.spacing(), 0));
        Term buoyancy = grid.direction(1).times(-sampler.note("Ra", sampler.ratio(30, 0)) / (reynolds * peclet));
        double drop = Math.max(1, Conditions.eigenvalue(walls, grid) / reynolds);
        double speed = 1e-6 * reynolds / 0.01;
        Si kelvins = ScalarFamilies.temperature(sampler, 0.6 * peclet, 0.01);
        Field temperature = new Field("T", 2, false, true, "1.5 + " + grid.polynomial(sampler, 2), thermal, kelvins);
        double strain = strain(Math.max(reynolds, peclet));
        return new Physics(
                grid,
                List.of(
                        temperature,
                        velocity(sampler, grid, walls, strain, new Si(speed, 1e3 * speed * speed / 0.01, 0)),
                        pressure(sampler, grid, walls, new Si(1e3 * speed * speed * drop, speed / 0.01 / drop, 0))),
                (field, material) -> {
                    Term u = field.apply("u");
                    Term t = field.apply("T");
                    return List.of(
                            new Balance(t.grad().times(1 / peclet), u.dot(t.grad())),
                            new Balance(
                                    stress(u.grad().times(1 / reynolds), field.apply("p"), drop),
                                    u.grad().times(u).plus(t.times(buoyancy))),
                            continuity(u, drop));
                },
                new Response(0.5 + Conditions.eigenvalue(thermal, grid) / peclet, drop, 10, true),
                0.01,
                true);
    }

    /** The mixed form with the gradient on the pressure, for water in rock with a permeability of 1e-12 m². */
    static Physics darcy(Sampler sampler, ControlKind control) {
        Grid grid = grid(sampler, 0).flattened(sampler, 1000, 2);
        Material permeability = Material.sometimesJumping(sampler, grid, 1e6);
        Conditions conditions = ScalarFamilies.anchoredOrFloating(sampler, control);
        Boundary boundary = conditions.on(grid, sampler);
        boolean floats = conditions == Conditions.NEUMANN;
        String varying = grid.polynomial(sampler, 1);
        String head = floats ? varying : "1.5 + " + varying.replace("X", permeability.potential());

        // The flux is of the size that the tightest rock lets through.
        double least = permeability.least();
        double speed = 1e-6 * least;
        Term resistance = Term.of(least + "/" + permeability.value().value());
        return new Physics(
                grid,
                List.of(
                        new Field("p", 1, false, true, head, boundary, new Si(1e5, 1e-8, 0)),
                        velocity(sampler, grid, Boundary.NATURAL, 1, new Si(speed, 1e3, 0))),
                (field, material) -> List.of(
                        new Balance(field.apply("u").times(-least), null),
                        new Balance(
                                null,
                                material.times(resistance)
                                        .times(field.apply("u"))
                                        .plus(field.apply("p").grad()))),
                new Response(least * Conditions.eigenvalue(boundary, grid), 1, 0, false),
                100,
                true);
    }

    private static Grid grid(Sampler sampler, int scalars) {
        int dimension = sampler.chance(0.25) ? 3 : 2;
        return Grid.draw(sampler, dimension, 2, dimension + scalars + 0.25);
    }

    /** The pressure floats in a closed box, through whose sides no control may then move mass. */
    private static Conditions walls(Sampler sampler, ControlKind control) {
        return control == ControlKind.DIRICHLET
                ? Conditions.draw(sampler, control, Conditions.CHANNEL)
                : Conditions.draw(sampler, control, Conditions.CHANNEL, Conditions.CLOSED);
    }

    /** Small enough for stability, and for the stream to leave all over the right side. */
    private static double strain(double reynolds) {
        return Math.min(0.5, STABLE_STRAIN / reynolds / 2);
    }

    private static Field velocity(Sampler sampler, Grid grid, Boundary walls, double strain, Si si) {
        String exact = grid.direction(0).value() + " + " + strain + "*" + grid.solenoidal(sampler);
        return new Field("u", 2, true, !walls.fixed().isEmpty(), exact, walls, si);
    }

    private static Field pressure(Sampler sampler, Grid grid, Boundary walls, Si si) {
        String level = walls.fixed().contains("right") ? "" : "0.5 + ";
        return new Field("p", 1, false, false, level + grid.polynomial(sampler, 1), Boundary.NATURAL, si);
    }

    /** The pressure is in units of {@code drop}, which is what it takes to drive the flow along the box. */
    private static Term stress(Term viscous, Term pressure, double drop) {
        return viscous.minus(pressure.times(drop).times(Term.IDENTITY));
    }

    private static Balance continuity(Term velocity, double drop) {
        return new Balance(null, velocity.div().times(-drop));
    }
}
