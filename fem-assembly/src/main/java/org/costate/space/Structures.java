package org.costate.space;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.costate.form.Field;
import org.costate.precond.multilevel.Structure;

/** Tells a multilevel preconditioner which field each point is of, and how it follows from the vertices. */
public final class Structures {
    private Structures() {}

    /** The traits are those of consecutive fields, from the one with this index on, which hold all the points. */
    public static Structure of(Space space, Numbering numbering, int firstField, List<Structure.Field> traits) {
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
                weights.build().toArray());
    }
}
