package org.costate.verification.manufactured;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.costate.verification.manufactured.Field.Boundary;
import org.costate.verification.manufactured.Field.Si;
import org.costate.verification.manufactured.Physics.Balance;
import org.costate.verification.manufactured.Physics.Response;

/** The Helmholtz equation, kept from resonance by its wave number or by damping. */
final class WaveFamilies {
    /** A pascal of sound in a room. */
    private static final Si SOUND = new Si(1, 0.04, 0);

    private static final double ROOM = 5;

    private WaveFamilies() {}

    static Physics helmholtz(Sampler sampler, ControlKind control) {
        int dimension = ScalarFamilies.dimension(sampler, 1);
        Conditions conditions = Conditions.draw(
                sampler, control, Conditions.CLOSED, Conditions.ENDS, Conditions.LEFT, Conditions.NEUMANN);
        return sampler.chance(0.5) ? standing(sampler, dimension, conditions) : damped(sampler, dimension, conditions);
    }

    /**
     * The squared wave number is in the middle of a wide gap of the box's spectrum. With kh below 0.8, quadratic
     * elements move an eigenvalue by about (kh)⁴/720 of itself, which is far less than the gap.
     */
    private static Physics standing(Sampler sampler, int dimension, Conditions conditions) {
        Grid grid = Grid.draw(sampler, dimension, 2, 1);
        Boundary boundary = conditions.on(grid, sampler);
        double highest = Math.pow(Math.min(60, 0.8 / grid.spacing()) * sampler.uniform(0.4, 1), 2);
        double[] spectrum = spectrum(grid, boundary.fixed(), highest);
        double squared = 0;
        double gap = 0;
        for (int i = 50; i <= 100; i++) {
            double candidate = highest * i / 100;
            double distance = DoubleStream.of(spectrum)
                    .map(eigenvalue -> Math.abs(eigenvalue - candidate))
                    .min()
                    .orElseThrow();
            if (distance > gap) {
                gap = distance;
                squared = candidate;
            }
        }
        sampler.note("k", Math.sqrt(squared));
        double mass = -squared;
        return new Physics(
                grid,
                List.of(field("u", sampler, grid, boundary)),
                (field, material) -> List.of(
                        new Balance(field.apply("u").grad(), field.apply("u").times(mass))),
                new Response(gap, 1, 0, false),
                ROOM,
                true);
    }

    /** Real and imaginary parts. No eigenvalue is nearer to zero than the loss factor times k². */
    private static Physics damped(Sampler sampler, int dimension, Conditions conditions) {
        Grid grid = Grid.draw(sampler, dimension, sampler.integer(1, 2), 2);
        Boundary boundary = conditions.on(grid, sampler);
        double k = sampler.note("k", Math.min(100, 0.7 * grid.degree() / grid.spacing()) * sampler.uniform(0.3, 1));
        double loss = k * k * sampler.note("loss", 0.3 / sampler.ratio(100, 1));
        return new Physics(
                grid,
                List.of(field("u", sampler, grid, boundary), field("w", sampler, grid, boundary)),
                (field, material) -> {
                    Term u = field.apply("u");
                    Term w = field.apply("w");
                    return List.of(
                            new Balance(u.grad(), u.times(-k * k).minus(w.times(loss))),
                            new Balance(w.grad(), w.times(-k * k).plus(u.times(loss))));
                },
                new Response(loss, 1, 0, false),
                ROOM,
                true);
    }

    private static Field field(String name, Sampler sampler, Grid grid, Boundary boundary) {
        return new Field(
                name, grid.degree(), false, true, "1.5 + " + grid.polynomial(sampler, grid.degree()), boundary, SOUND);
    }

    /** The Laplacian's eigenvalues on the unit box, to beyond the given one. */
    private static double[] spectrum(Grid grid, List<String> fixed, double highest) {
        double[] sums = {0};
        int modes = (int) (Math.sqrt(highest) / Math.PI) + 2;
        for (int axis = 0; axis < grid.dimension(); axis++) {
            long ends = grid.sides().subList(2 * axis, 2 * axis + 2).stream()
                    .filter(fixed::contains)
                    .count();
            sums = DoubleStream.of(sums)
                    .flatMap(sum ->
                            IntStream.range(0, modes).mapToDouble(m -> sum + Math.pow(Math.PI * (m + ends / 2.0), 2)))
                    .toArray();
        }
        return sums;
    }
}
