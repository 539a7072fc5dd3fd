package org.costate.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.comm.Communicator;
import org.costate.linalg.Vectors;
import org.costate.space.KnotColumn;
import org.costate.storage.Folder;
import org.costate.storage.Json;

/**
 * A control in time, as a chart shows it: a curve for each of a few numbers, and otherwise the least and the greatest value
 * of each component.
 */
public record ControlChart(String name, boolean envelope, List<OutputCurve> curves) {
    private static final String FILE = "controls.json";

    /** A chart has colours for so many curves. */
    private static final int MOST_CURVES = 6;

    /** Collective: stores those of some controls beside a preview. */
    public static void write(Folder preview, List<KnotColumn> controls, Communicator comm) {
        List<ControlChart> charts =
                controls.stream().map(control -> of(control, comm)).toList();
        if (comm.rank() == 0 && !charts.isEmpty()) {
            Json.PLAIN.write(preview, FILE, charts);
        }
    }

    static List<ControlChart> read(Folder preview) {
        return Json.PLAIN
                .read(preview, FILE, ControlChart[].class)
                .map(List::of)
                .orElse(List.of());
    }

    /** Rank 0 holds all real numbers, and only its result counts. */
    private static ControlChart of(KnotColumn control, Communicator comm) {
        int rows = control.ids().length;
        List<OutputCurve> curves = new ArrayList<>();
        if (control.real() && !comm.any(rows > MOST_CURVES)) {
            for (int row = 0; row < rows; row++) {
                double[] values =
                        Arrays.copyOfRange(control.values(), control.place(row, 0, 0), control.place(row + 1, 0, 0));
                curves.add(curve(name(control, row, rows), control.times(), values));
            }
            return new ControlChart(control.field(), false, curves);
        }
        for (int component = 0; component < control.width(); component++) {
            for (int sign : new int[] {-1, 1}) {
                double[] extremes = Vectors.scaled(sign, comm.max(greatest(control, component, sign)));
                curves.add(curve(name(control, component, control.width()), control.times(), extremes));
            }
        }
        return new ControlChart(control.field(), true, curves);
    }

    /** At each knot, the greatest of this rank's values times a sign. */
    private static double[] greatest(KnotColumn control, int component, int sign) {
        double[] greatest = Vectors.constant(control.times().length, Double.NEGATIVE_INFINITY);
        for (int row = 0; row < control.ids().length; row++) {
            for (int knot = 0; knot < greatest.length; knot++) {
                greatest[knot] = Math.max(greatest[knot], sign * control.values()[control.place(row, knot, component)]);
            }
        }
        return greatest;
    }

    private static String name(KnotColumn control, int index, int count) {
        return count > 1 ? control.field() + "[" + index + "]" : control.field();
    }

    /** A control that is constant on each interval has its knots in their middles, so the first is not at zero. */
    private static OutputCurve curve(String name, double[] times, double[] values) {
        if (times[0] == 0) {
            return OutputCurve.thinned(name, times, values);
        }
        return OutputCurve.thinned(
                name,
                IntStream.range(0, 2 * times.length)
                        .mapToDouble(end -> times[end / 2] + (end % 2 == 0 ? -times[0] : times[0]))
                        .toArray(),
                IntStream.range(0, 2 * times.length)
                        .mapToDouble(end -> values[end / 2])
                        .toArray());
    }
}
