package org.costate.form;

import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.costate.input.Place;

/** A random function of x, y and z, both as text and as Java that shares nothing with the code under test. */
public record Sample(String text, ToDoubleFunction<double[]> function) {
    /** It is finite everywhere, and smooth but for the kinks of abs, min, max and where. */
    public static Sample random(Random random, int depth) {
        if (depth == 0) {
            int axis = random.nextInt(4);
            double number = (random.nextInt(9) - 4) / 4.0;
            return axis == 3
                    ? new Sample("(" + number + ")", p -> number)
                    : new Sample("xyz".substring(axis, axis + 1), p -> p[axis]);
        }
        Sample a = random(random, depth - 1);
        Sample b = random(random, random.nextInt(depth));
        return switch (random.nextInt(20)) {
            case 0, 1 -> a.join("(@ + $)", b, (u, v) -> u + v);
            case 2, 3 -> a.join("(@ - $)", b, (u, v) -> u - v);
            case 4, 5 -> a.join("(@ * $)", b, (u, v) -> u * v);
            case 6 -> a.join("(@ / (2 + $^2))", b, (u, v) -> u / (2 + v * v));
            case 7 -> a.join("((1 + @^2)^sin($))", b, (u, v) -> Math.pow(1 + u * u, Math.sin(v)));
            case 8 -> a.join("min(@, $ + 0.123)", b, (u, v) -> Math.min(u, v + 0.123));
            case 9 -> a.join("max(@, $ + 0.123)", b, (u, v) -> Math.max(u, v + 0.123));
            case 10 -> a.join("where(@ < 0.321, $, -@)", b, (u, v) -> u < 0.321 ? v : -u);
            case 11 -> a.wrap("(-@)", u -> -u);
            case 12 -> a.wrap("sqrt(1 + @^2)", u -> Math.hypot(1, u));
            case 13 -> a.wrap("exp(-@^2)", u -> Math.exp(-u * u));
            case 14 -> a.wrap("log(2 + cos(@))", u -> Math.log(2 + Math.cos(u)));
            case 15 -> a.wrap("sin(@)", Math::sin);
            case 16 -> a.wrap("(tanh(@)^3)", u -> Math.pow(Math.tanh(u), 3));
            case 17 -> a.wrap("abs(@ - 0.234)", u -> Math.abs(u - 0.234));
            case 18 -> a.wrap("((1 + @^2)^-2)", u -> Math.pow(1 + u * u, -2));
            default -> a.wrap("((1 + @^2)^0.3/3)", u -> Math.pow(1 + u * u, 0.3) / 3);
        };
    }

    public static Source source(String text) {
        return new Source(text, new Place("case.toml", 1, 1));
    }

    public static Tensor lower(String text) {
        return new Scope(3, false).tensor(source(text));
    }

    public Scalar scalar() {
        return lower(text).entries().get(0);
    }

    public double at(double[] point) {
        return function.applyAsDouble(point);
    }

    private Sample wrap(String pattern, DoubleUnaryOperator outer) {
        return new Sample(pattern.replace("@", text), p -> outer.applyAsDouble(at(p)));
    }

    private Sample join(String pattern, Sample other, DoubleBinaryOperator outer) {
        return new Sample(
                pattern.replace("@", text).replace("$", other.text), p -> outer.applyAsDouble(at(p), other.at(p)));
    }
}
