package org.costate.sweep;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.random.SobolSequenceGenerator;
import org.costate.input.InputException;
import org.costate.input.Place;

/**
 * Points that fill a box of values. {@link Random} promises the same numbers on every JVM, so a seed names its points.
 *
 * @param ranges each as {@code KEY=LOW:HIGH}, or {@code KEY=LOW:HIGH:log}
 */
public record Design(Kind kind, List<String> ranges, int samples, long seed) {
    /** The direction numbers of Joe and Kuo (2008) that the library has. */
    private static final int MOST_KEYS = 1000;

    private static final int BITS = 30;

    public enum Kind {
        /** Each key has one point in each of as many equal intervals as there are points. */
        LATIN,
        /** Sobol's sequence with a random digital shift. More samples keep the earlier points. */
        SOBOL
    }

    private record Range(String key, double low, double high, boolean logarithmic) {
        static Range of(String text) {
            String[] parts = text.split("\\s*[=:]\\s*", -1);
            boolean logarithmic = parts.length == 4 && parts[3].equals("log");
            double low = parts.length == 3 || logarithmic ? Point.number(parts[1]) : Double.NaN;
            double high = Double.isNaN(low) ? Double.NaN : Point.number(parts[2].strip());
            Place place = Place.of("--range " + text);
            if (parts[0].isBlank() || !(low < high) || Double.isInfinite(high - low)) {
                throw new InputException(
                        place,
                        "write KEY=LOW:HIGH with LOW below HIGH, as in parameters.Re=10:40, and then :log if you wish");
            }
            if (logarithmic && low <= 0) {
                throw new InputException(place, "a logarithmic range must lie above 0");
            }
            return new Range(parts[0].strip(), low, high, logarithmic);
        }

        /** With three digits more than tell the samples apart, so that it is short to read. */
        String at(double share) {
            double value = logarithmic
                    ? Math.exp(Math.log(low) + share * (Math.log(high) - Math.log(low)))
                    : low + share * (high - low);
            double steps = Points.MOST * Math.max(1, Math.max(Math.abs(low), Math.abs(high)) / (high - low));
            return Point.text(new BigDecimal(value, new MathContext(3 + (int) Math.log10(steps))));
        }
    }

    List<Point> points() {
        List<Range> box = ranges.stream().map(Range::of).toList();
        if (samples < 1 || samples > Points.MOST) {
            throw new InputException(
                    Place.of("--samples"), "--range needs --samples N, with 1 to " + Points.MOST + " points");
        }
        if (box.stream().map(Range::key).distinct().count() < box.size() || box.size() > MOST_KEYS) {
            throw new InputException(Place.of("--range"), "give each key once, and at most " + MOST_KEYS + " keys");
        }
        double[][] shares = kind == Kind.LATIN ? latin(box.size()) : sobol(box.size());
        List<Point> points = new ArrayList<>();
        for (double[] share : shares) {
            Map<String, String> values = new LinkedHashMap<>();
            IntStream.range(0, share.length)
                    .forEach(k -> values.put(box.get(k).key, box.get(k).at(share[k])));
            points.add(new Point(values));
        }
        return points;
    }

    private double[][] latin(int keys) {
        Random random = random();
        double[][] shares = new double[samples][keys];
        List<Integer> intervals =
                new ArrayList<>(IntStream.range(0, samples).boxed().toList());
        for (int k = 0; k < keys; k++) {
            Collections.shuffle(intervals, random);
            for (int i = 0; i < samples; i++) {
                shares[i][k] = (intervals.get(i) + random.nextDouble()) / samples;
            }
        }
        return shares;
    }

    private double[][] sobol(int keys) {
        Random random = random();
        int[] shifts =
                IntStream.range(0, keys).map(k -> random.nextInt(1 << BITS)).toArray();
        SobolSequenceGenerator sequence = new SobolSequenceGenerator(keys);
        double[][] shares = new double[samples][];
        for (int i = 0; i < samples; i++) {
            shares[i] = sequence.nextVector();
            for (int k = 0; k < keys; k++) {
                shares[i][k] = Math.scalb(((int) Math.scalb(shares[i][k], BITS) ^ shifts[k]) + 0.5, -BITS);
            }
        }
        return shares;
    }

    /** The first numbers of nearby seeds would be nearly equal. */
    private Random random() {
        return new Random(seed * 0x9E3779B97F4A7C15L);
    }
}
