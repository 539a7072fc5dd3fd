package org.costate.data;

import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.StringJoiner;
import org.costate.input.InputException;
import org.costate.input.Place;
import org.jspecify.annotations.Nullable;

/**
 * A given field as a function of position and time, which kernels call wherever they need it. So it stays where it is in
 * space when a mesh moves. Each rank has a copy of its own. Threads may share one.
 */
public final class GivenData implements Serializable {
    /** The number of the axis of time, after x, y and z. */
    public static final int TIME = 3;

    private static final long serialVersionUID = 1L;
    private static final String AXES = "xyzt";

    /** A kernel reads the components and derivatives at a batch of points in separate loops. These outlast a batch. */
    private static final int RECENT_BITS = 8;

    /**
     * What is known before the values are.
     *
     * @param origin such as a file's name, for messages
     * @param axes those of x, y, z and {@link #TIME} that the data have, in ascending order
     * @param moving whether the mesh moves. A trial step may then leave the data, and gets the nearest values
     */
    public record Header(String name, Place place, String origin, List<Integer> axes, int width, boolean moving)
            implements Serializable {}

    private final Header header;
    private final int axes;
    private @Nullable Interpolant interpolant;
    private transient @Nullable Recent recent;

    /** Without an interpolant, one must be {@linkplain #supply supplied}. */
    public GivenData(Header header, @Nullable Interpolant interpolant) {
        this.header = header;
        axes = header.axes.size();
        if (interpolant != null) {
            supply(interpolant);
        }
    }

    public Header header() {
        return header;
    }

    public boolean isTimed() {
        return header.axes.contains(TIME);
    }

    /** Gives it an interpolant, unless it has one. */
    public synchronized void supply(Interpolant given) {
        if (interpolant == null) {
            interpolant = given;
            if (header.moving) {
                given.roundKinks();
            }
        }
    }

    /** Says in which box of the mesh, as in {@link Boxes}, and until what time it will be read. */
    public synchronized void expect(double[] meshBox, double end) {
        double[] window = new double[2 * axes];
        for (int at = 0; at < window.length; at++) {
            int axis = header.axes.get(at / 2);
            window[at] = axis == TIME ? at % 2 * end : meshBox[2 * axis + at % 2];
        }
        interpolant().expect(window);
    }

    /** Refuses data that do not span the time from 0 to an end, but for the digits of a file. */
    public void requireSpan(double end) {
        double[] box = interpolant().box();
        double first = box[box.length - 2];
        double last = box[box.length - 1];
        if (isTimed() && (first > 1e-6 * end || last < (1 - 1e-6) * end)) {
            throw new InputException(
                    header.place,
                    noValue("t = " + number(first > 1e-6 * end ? 0 : end)) + ", where t runs from " + number(first)
                            + " to " + number(last) + ". The data must span the case's time, 0 to " + number(end));
        }
    }

    /**
     * One component, or one of its derivatives as in {@link Jet#get}, at the coordinates of the data's own axes. Those
     * beyond them are ignored.
     */
    public synchronized double value(
            int component, int axis, int secondAxis, double first, double second, double third, double fourth) {
        Recent known = recent == null ? new Recent() : recent;
        recent = known;
        double[] point = known.point;
        point[0] = first;
        point[1] = second;
        point[2] = third;
        point[3] = fourth;
        return known.at(secondAxis >= 0 ? 2 : axis >= 0 ? 1 : 0).get(component, axis, secondAxis);
    }

    /** A component at a position in the mesh, of data without time. */
    public double valueAt(int component, double[] position) {
        double[] point = ownAxes(position, 0);
        return value(component, -1, -1, point[0], point[1], point[2], point[3]);
    }

    /** Why there is no value at a position in the mesh at time 0, if there is none. */
    public synchronized Optional<String> miss(double[] position) {
        double[] point = ownAxes(position, 0);
        Jet jet = new Jet(axes, header.width);
        return interpolant().evaluate(point, jet) ? Optional.empty() : Optional.of(outside(point));
    }

    private double[] ownAxes(double[] position, double time) {
        double[] point = new double[TIME + 1];
        for (int a = 0; a < axes; a++) {
            point[a] = header.axes.get(a) == TIME ? time : position[header.axes.get(a)];
        }
        return point;
    }

    private Interpolant interpolant() {
        return Objects.requireNonNull(interpolant);
    }

    private String noValue(String where) {
        return "the given field \"" + header.name + "\" has no value at " + where + ", which is outside "
                + header.origin;
    }

    private String outside(double[] point) {
        double[] box = interpolant().box();
        StringJoiner where = new StringJoiner(", ");
        StringJoiner spans = new StringJoiner(", ");
        boolean within = true;
        for (int a = 0; a < axes; a++) {
            char axis = AXES.charAt(header.axes.get(a));
            where.add(axis + " = " + number(point[a]));
            spans.add(axis + " = " + number(box[2 * a]) + " to " + number(box[2 * a + 1]));
            within &= point[a] >= box[2 * a] && point[a] <= box[2 * a + 1];
        }
        return noValue(where.toString()) + ". The data span " + spans + (within ? ", but have a gap there" : "");
    }

    private static String number(double value) {
        BigDecimal rounded = new BigDecimal(value, MathContext.DECIMAL32).stripTrailingZeros();
        return Math.abs(rounded.scale()) < 10 ? rounded.toPlainString() : rounded.toString();
    }

    /** The jets at the last points, each in the place that its hash gives. */
    private final class Recent {
        final double[] point = new double[TIME + 1];
        private final double[] points = new double[axes << RECENT_BITS];
        private final Jet[] jets = new Jet[1 << RECENT_BITS];
        private final boolean timed = isTimed();
        private final double[] box = interpolant().box();

        Recent() {
            Arrays.fill(points, Double.NaN);
            Arrays.setAll(jets, k -> new Jet(axes, header.width));
        }

        Jet at(int order) {
            if (timed) {
                // The span has been checked, so this removes rounding.
                point[axes - 1] = Math.max(box[2 * axes - 2], Math.min(box[2 * axes - 1], point[axes - 1]));
            }
            int place = (int) (Remembered.hash(point, axes) >>> (Long.SIZE - RECENT_BITS));
            Jet jet = jets[place];
            boolean known = jet.order() >= order;
            boolean finite = true;
            for (int a = 0; a < axes; a++) {
                known &= points[place * axes + a] == point[a];
                finite &= Double.isFinite(point[a]);
            }
            if (known) {
                return jet;
            }
            // The points of a moving mesh do not come again, and their gradients are about to be asked for.
            jet.clear(header.moving ? Math.max(1, order) : order);
            points[place * axes] = Double.NaN;
            if (finite && !interpolant().evaluate(point, jet) && !header.moving) {
                throw new InputException(header.place, outside(point));
            }
            System.arraycopy(point, 0, points, place * axes, axes);
            return jet;
        }
    }
}
