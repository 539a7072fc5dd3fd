package org.costate.verification.manufactured;

import java.util.List;
import org.costate.verification.manufactured.Field.Boundary;
import org.costate.verification.manufactured.Field.Si;
import org.costate.verification.manufactured.Physics.Balance;
import org.costate.verification.manufactured.Physics.Response;

/** Elastic bodies that are clamped on the left at least. The shear modulus is 1. */
final class SolidFamilies {
    /** Lamé's λ/μ at Poisson's ratio 0.4999. */
    private static final double RUBBER = 4999;

    private static final double STEEL_SHEAR_MODULUS = 8e10;

    private SolidFamilies() {}

    static Physics elasticity(Sampler sampler, ControlKind control) {
        int dimension = ScalarFamilies.dimension(sampler, 2);
        Grid grid =
                Grid.draw(sampler, dimension, sampler.integer(1, 2), dimension).flattened(sampler, 100, 4);
        double lame = lame(sampler, RUBBER);
        Material shear = Material.sometimesJumping(sampler, grid, 1e6);
        Boundary boundary = supports(sampler, control).on(grid, sampler);
        return new Physics(
                grid,
                List.of(displacement(sampler, grid, boundary, lame)),
                (field, material) -> {
                    Term u = field.apply("u");
                    Term stress =
                            u.grad().sym().times(2).plus(u.div().times(lame).times(Term.IDENTITY));
                    return List.of(new Balance(material.times(shear.value()).times(stress), null));
                },
                new Response(shear.least() * bending(grid, boundary), 2 + lame, 0, false),
                1,
                shear.uniform());
    }

    /** Taylor-Hood elements for the displacement and the pressure. */
    static Physics mixedElasticity(Sampler sampler, ControlKind control) {
        int dimension = ScalarFamilies.dimension(sampler, 2);
        Grid grid = Grid.draw(sampler, dimension, 2, dimension + 0.25).flattened(sampler, 100, 4);
        double lame = lame(sampler, RUBBER);
        Boundary boundary = supports(sampler, control).on(grid, sampler);
        Si si = new Si(1e-4 * STEEL_SHEAR_MODULUS, 1e-4, 0);
        String pressure = "1.5 + " + grid.polynomial(sampler, 1);
        return new Physics(
                grid,
                List.of(
                        displacement(sampler, grid, boundary, lame),
                        new Field("p", 1, false, false, pressure, Boundary.NATURAL, si)),
                (field, material) -> {
                    Term u = field.apply("u");
                    Term p = field.apply("p");
                    return List.of(
                            new Balance(material.times(2).times(u.grad().sym()).minus(p.times(Term.IDENTITY)), null),
                            new Balance(null, u.div().plus(p.times(1 / lame)).times(-1)));
                },
                new Response(bending(grid, boundary), 2, 0, false),
                1,
                true);
    }

    /**
     * A stocky cantilever that is mostly stretched, and so cannot buckle. A neo-Hookean body also loses stability
     * under a mean tension near 2μ, so λ times the strain stays below 1/2.
     */
    static Physics hyperelasticity(Sampler sampler, ControlKind control) {
        int dimension = ScalarFamilies.dimension(sampler, 2);
        Grid grid =
                Grid.draw(sampler, dimension, sampler.integer(1, 2), dimension).flattened(sampler, 4, 4);
        boolean neoHookean = sampler.chance(0.5);
        sampler.note(neoHookean ? "neo-hookean" : "st-venant");
        double lame = lame(sampler, 50);
        double strain = sampler.note("strain", Math.min(0.3, 0.5 / lame) * sampler.uniform(0.2, 1));
        Boundary boundary = Conditions.draw(sampler, control, Conditions.LEFT).on(grid, sampler);
        String exact = grid.vector(i -> "X*(%s + %s)"
                .formatted(i == 0 ? 1 : 0.2, grid.degree() == 2 ? "0.2*" + grid.polynomial(sampler, 1) : "0"));
        Si si = new Si(0.1 * strain, 1e6 * strain / 0.1, 0);
        return new Physics(
                grid,
                List.of(new Field("u", grid.degree(), true, true, exact, boundary, si)),
                (field, material) -> {
                    Term f = Term.IDENTITY.plus(field.apply("u").grad().times(strain));
                    Term stress = neoHookean ? neoHookean(f, lame) : stVenant(f, lame);
                    return List.of(new Balance(stress.times(1 / strain), null));
                },
                new Response(0.3 * bending(grid, boundary), 2 + lame, 3 * strain * (2 + lame), false),
                0.1,
                !neoHookean);
    }

    private static Term neoHookean(Term f, double lame) {
        Term cofactor = f.inverse().transpose();
        return f.minus(cofactor).plus(f.logDeterminant().times(lame).times(cofactor));
    }

    private static Term stVenant(Term f, double lame) {
        Term twiceStrain = f.transpose().times(f).minus(Term.IDENTITY);
        return f.times(twiceStrain.plus(twiceStrain.trace().times(lame / 2).times(Term.IDENTITY)));
    }

    private static double lame(Sampler sampler, double most) {
        double lame = sampler.ratio(most, 1);
        sampler.note("1/2-nu", 0.5 / (1 + lame));
        return lame;
    }

    private static Conditions supports(Sampler sampler, ControlKind control) {
        return Conditions.draw(
                sampler,
                control,
                Conditions.LEFT,
                Conditions.LEFT,
                Conditions.ENDS,
                Conditions.CLOSED,
                Conditions.PENALTY);
    }

    /** Its change of volume makes a stress like that of its shear, as in a real body. */
    private static Field displacement(Sampler sampler, Grid grid, Boundary boundary, double lame) {
        String exact =
                "%s + %s".formatted(grid.solenoidal(sampler), grid.vector(i -> i == 0 ? "1 + X/" + lame : "0.5"));
        return new Field("u", grid.degree(), true, true, exact, boundary, new Si(1e-4, 1e-4 * STEEL_SHEAR_MODULUS, 0));
    }

    private static double bending(Grid grid, Boundary boundary) {
        return Math.pow(grid.thickness(), boundary.held().contains("bottom") ? -2 : 2);
    }
}
