package org.costate.space;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.costate.form.Field;
import org.costate.form.SecondPartial;
import org.costate.form.Slot;
import org.costate.model.Model;
import org.costate.precond.multilevel.Structure;

/** Tells a multilevel preconditioner which field each point is of, and how it follows from the vertices. */
public final class Structures {
    private Structures() {}

    /** The traits are those of consecutive fields, from the one with this index on, which hold all the points. */
    public static Structure of(Space space, Numbering numbering, int firstField, List<Structure.Field> traits) {
        return of(space, numbering, firstField, traits, List.of());
    }

    /** With the {@linkplain Structure#constants constants} of the fields that float. */
    public static Structure of(
            Space space, Numbering numbering, int firstField, List<Structure.Field> traits, List<int[]> constants) {
        int count = numbering.layout().points();
        int[] fieldOf = new int[count];
        int[] nodeOf = new int[count];
        for (int f = 0; f < traits.size(); f++) {
            for (int node = 0; node < Math.max(1, space.nodeCount()); node++) {
                int point = numbering.point(firstField + f, node);
                if (point >= 0) {
                    fieldOf[point] = f;
                    nodeOf[point] = node;
                }
            }
        }
        LagrangeInterpolation[] linear = new LagrangeInterpolation[traits.size()];
        Arrays.setAll(
                linear,
                f -> space.interpolation(1, space.coarsening(space.fields().get(firstField + f))));
        int[] start = new int[count + 1];
        IntStream.Builder parents = IntStream.builder();
        DoubleStream.Builder weights = DoubleStream.builder();
        for (int point = 0; point < count; point++) {
            Field field = space.fields().get(firstField + fieldOf[point]);
            start[point + 1] = start[point];
            if (field.degree() < 2) {
                parents.add(point);
                weights.add(1);
                start[point + 1]++;
                continue;
            }
            LagrangeInterpolation vertices = linear[fieldOf[point]];
            for (int term = vertices.start(nodeOf[point]); term < vertices.start(nodeOf[point] + 1); term++) {
                int parent = numbering.point(firstField + fieldOf[point], vertices.masterDof(term));
                if (parent >= 0) {
                    parents.add(parent);
                    weights.add(vertices.weight(term));
                    start[point + 1]++;
                }
            }
        }
        return new Structure(
                numbering.layout(),
                traits,
                fieldOf,
                start,
                parents.build().toArray(),
                weights.build().toArray(),
                constants,
                traits.stream().anyMatch(Structure.Field::elastic) ? positions(space, nodeOf) : new double[0]);
    }

    /**
     * What the form of a Jacobian says of a state.
     *
     * @param entries the form's coefficients, with test functions for the rows
     */
    public static Structure.Field traits(Space space, List<SecondPartial> entries, Field state, boolean floating) {
        List<SecondPartial> own =
                entries.stream().filter(entry -> couples(entry, state, state)).toList();
        // The pressure of a compressible solid has a mass matrix of its own, which vanishes as Poisson's ratio nears
        // 1/2.
        boolean algebraic = own.stream()
                .allMatch(entry -> entry.row().spaceOrder() + entry.column().spaceOrder() == 0);
        boolean constrains = space.model().states().stream()
                .map(Model.State::field)
                .anyMatch(other -> other.degree() > state.degree()
                        && entries.stream()
                                .anyMatch(entry -> couples(entry, state, other)
                                        && entry.column().spaceOrder() > 0)
                        && entries.stream()
                                .anyMatch(entry -> couples(entry, other, state)
                                        && entry.row().spaceOrder() > 0));
        // A lumped mass is not among the entries.
        boolean evolves = space.model().timeOrder(state.index()) > 0;
        return new Structure.Field(
                !evolves && (own.isEmpty() || (algebraic && constrains)),
                floating,
                own.stream().anyMatch(Structures::shears));
    }

    private static boolean couples(SecondPartial entry, Field equation, Field unknown) {
        return entry.row().index() == equation.index() && entry.column().index() == unknown.index();
    }

    /** Whether it is a term ∂v_i/∂x_j ∂u_j/∂x_i with i ≠ j, which a strain has and neither a Laplacian nor a divergence. */
    private static boolean shears(SecondPartial entry) {
        Slot test = entry.row();
        Slot trial = entry.column();
        return test.component() != trial.component()
                && test.direction() == trial.component()
                && trial.direction() == test.component();
    }

    private static double[] positions(Space space, int[] nodeOf) {
        double[] positions = new double[3 * nodeOf.length];
        for (int point = 0; point < nodeOf.length; point++) {
            for (int axis = 0; axis < space.part().dimension(); axis++) {
                positions[3 * point + axis] = space.part().coordinate(nodeOf[point], axis);
            }
        }
        return positions;
    }
}
