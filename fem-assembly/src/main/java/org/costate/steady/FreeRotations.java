package org.costate.steady;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.costate.form.Field;
import org.costate.form.Form;
import org.costate.form.Scalar;
import org.costate.form.Slot;
import org.costate.model.Model;
import org.costate.part.Part;
import org.costate.space.Space;
import org.costate.space.Unknowns;

/**
 * Finds a displacement, written as consecutive scalar states, that its Dirichlet nodes leave free to rotate, as rollers
 * on the wrong sides do. A vector state needs no such search, since any Dirichlet facet holds it.
 */
final class FreeRotations {
    /** A lever shorter than this fraction of the body, the precision of a mesh in single precision, holds nothing. */
    private static final double SHORTEST_LEVER = 1e-7;

    /** The pairs of axes that span each plane of rotation. In 2D there is only the first. */
    private static final int[][] PLANES = {{0, 1}, {0, 2}, {1, 2}};

    private final Unknowns unknowns;
    private final Space space;
    private final List<Field> components;
    private final int planes;

    private FreeRotations(Unknowns unknowns, List<Field> components) {
        this.unknowns = unknowns;
        this.components = components;
        space = unknowns.space();
        planes = components.size() == 2 ? 1 : 3;
    }

    /** Collective. */
    static List<String> warnings(Unknowns unknowns) {
        Model model = unknowns.space().model();
        List<Field> fields = model.states().stream().map(Model.State::field).toList();
        List<String> warnings = new ArrayList<>();
        for (int first = 0; model.dimension() > 1 && first + model.dimension() <= fields.size(); first++) {
            List<Field> components = fields.subList(first, first + model.dimension());
            FreeRotations search = new FreeRotations(unknowns, components);
            if (components.stream().noneMatch(Field::vector) && search.formIgnoresThem() && search.nodesAllowOne()) {
                warnings.add(
                        "nothing keeps "
                                + components.stream().map(Field::name).collect(Collectors.joining(", ", "[", "]"))
                                + " from rotating as a rigid body, so there is no solution unless the loads have no moment, and"
                                + " then the rotation is arbitrary. Hold the component normal to a side with a [[dirichlet]] table");
            }
        }
        return warnings;
    }

    /** Whether the equations see only the symmetric part of the gradient. */
    private boolean formIgnoresThem() {
        Form equations = space.model().equations();
        return !equations.dependsOn(
                        slot -> slot.spaceOrder() == 0 && components.stream().anyMatch(field -> field.owns(slot)))
                && IntStream.range(0, planes)
                        .allMatch(plane -> equations
                                .map(scalar -> scalar.along(slot -> Scalar.of(gradient(plane, slot))))
                                .integrals()
                                .isEmpty());
    }

    private double gradient(int plane, Slot slot) {
        boolean derivative = slot.is(Slot.Kind.STATE) && slot.spaceOrder() == 1;
        return derivative ? gradient(plane, slot.index() - components.get(0).index(), slot.direction()) : 0;
    }

    /** The derivative of one component of a unit rotation. */
    private static double gradient(int plane, int component, int axis) {
        int[] axes = PLANES[plane];
        return component == axes[0] && axis == axes[1] ? 1 : component == axes[1] && axis == axes[0] ? -1 : 0;
    }

    /** Whether the rotations, each less the translation that fits it best, are dependent at the Dirichlet nodes. */
    private boolean nodesAllowOne() {
        double[][] gram = new double[planes][planes];
        for (Field field : components) {
            BitSet held = new BitSet();
            unknowns.dirichlet().tables().stream()
                    .filter(table -> table.source().state() == field.index())
                    .forEach(table -> held.or(table.all()));
            double[][] spread = covariance(held);
            int c = components.indexOf(field);
            for (int p = 0; p < planes; p++) {
                for (int q = 0; q < planes; q++) {
                    for (int i = 0; i < spread.length; i++) {
                        for (int j = 0; j < spread.length; j++) {
                            gram[p][q] += gradient(p, c, i) * spread[i][j] * gradient(q, c, j);
                        }
                    }
                }
            }
        }
        double[][] body = covariance(space.nodes(components.get(0)));
        double size =
                IntStream.range(0, body.length).mapToDouble(i -> body[i][i]).sum();
        return hasPivotBelow(gram, SHORTEST_LEVER * SHORTEST_LEVER * size);
    }

    private static boolean hasPivotBelow(double[][] gram, double least) {
        for (int k = 0; k < gram.length; k++) {
            if (gram[k][k] <= least) {
                return true;
            }
            for (int i = k + 1; i < gram.length; i++) {
                for (int j = k + 1; j < gram.length; j++) {
                    gram[i][j] -= gram[i][k] * gram[k][j] / gram[k][k];
                }
            }
        }
        return false;
    }

    /** Collective: that of the positions of some nodes, and zero if there are none. */
    private double[][] covariance(BitSet nodes) {
        Part part = space.part();
        double count = Math.max(1, space.comm().sum(nodes.cardinality()));
        double[] mean = space.comm()
                .sum(IntStream.range(0, part.dimension())
                        .mapToDouble(i -> nodes.stream()
                                        .mapToDouble(node -> part.coordinate(node, i))
                                        .sum()
                                / count)
                        .toArray());
        double[][] covariance = new double[mean.length][mean.length];
        for (int axis = 0; axis < mean.length; axis++) {
            int i = axis;
            Arrays.setAll(
                    covariance[i],
                    j -> nodes.stream()
                                    .mapToDouble(node ->
                                            (part.coordinate(node, i) - mean[i]) * (part.coordinate(node, j) - mean[j]))
                                    .sum()
                            / count);
            space.comm().sum(covariance[i]);
        }
        return covariance;
    }
}
