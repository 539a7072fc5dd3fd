package org.costate.abaqus;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A rigid motion, x = origin + Σ X_i axes[i]: the place of an instance, or a local system of coordinates.
 */
record Motion(double[] origin, double[][] axes) {
    static final Motion NONE = new Motion(new double[3], new double[][] {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}});

    /** A translation, and then a rotation by some degrees about the line from one point to another. */
    static Motion ofInstance(double[] translation, double[] rotation, Keyword keyword) {
        if (rotation[6] == 0) {
            return new Motion(translation, NONE.axes);
        }
        double[] centre = Arrays.copyOf(rotation, 3);
        double[] axis = unit(plus(Arrays.copyOfRange(rotation, 3, 6), -1, centre), keyword);
        // Right angles are exact, so that a plane part stays plane.
        boolean right = rotation[6] % 90 == 0;
        double angle = Math.toRadians(rotation[6]);
        double cosine = right ? Math.rint(Math.cos(angle)) : Math.cos(angle);
        double sine = right ? Math.rint(Math.sin(angle)) : Math.sin(angle);
        double[][] axes = new double[3][];
        Arrays.setAll(
                axes,
                i -> plus(
                        plus(plus(new double[3], cosine, NONE.axes[i]), sine, cross(axis, NONE.axes[i])),
                        (1 - cosine) * axis[i],
                        axis));
        return new Motion(new Motion(centre, axes).apply(plus(translation, -1, centre)), axes);
    }

    /** The origin, and if they are given a point on the X axis and one in the XY plane. Without the last, Z is z. */
    static Motion ofSystem(double[] origin, double @Nullable [] onAxis, double @Nullable [] inPlane, Keyword keyword) {
        if (onAxis == null) {
            return new Motion(origin, NONE.axes);
        }
        double[] along = plus(onAxis, -1, origin);
        along[2] = inPlane == null ? 0 : along[2];
        double[] x = unit(along, keyword);
        double[] z = inPlane == null ? NONE.axes[2] : unit(cross(x, plus(inPlane, -1, origin)), keyword);
        return new Motion(origin, new double[][] {x, cross(z, x), z});
    }

    double[] apply(double[] point) {
        return plus(plus(plus(origin, point[0], axes[0]), point[1], axes[1]), point[2], axes[2]);
    }

    private static double[] plus(double[] a, double factor, double[] b) {
        return new double[] {a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]};
    }

    private static double[] cross(double[] a, double[] b) {
        return new double[] {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
    }

    private static double[] unit(double[] vector, Keyword keyword) {
        double length = Math.hypot(Math.hypot(vector[0], vector[1]), vector[2]);
        if (!(length > 0 && Double.isFinite(length))) {
            throw keyword.error("the points of *" + keyword.name() + " define no direction");
        }
        return new double[] {vector[0] / length, vector[1] / length, vector[2] / length};
    }
}
