package org.costate.model;

import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.costate.form.Source;
import org.costate.input.Place;
import org.jspecify.annotations.Nullable;

/**
 * The tables {@code [experiments]} and {@code [random]}. Samples are drawn when they are asked for, so they take no memory.
 *
 * @param fresh whether these are the independent samples on which an optimum is tried, and not the Latin hypercube
 */
public record Experiments(
        int count,
        List<Listed> listed,
        List<RandomParameter> random,
        List<RandomField> fields,
        long seed,
        boolean fresh,
        @Nullable Source weight,
        Place place)
        implements Serializable {

    /** Each group holds a few numbers for every experiment. */
    public static final int MOST = 1_000_000;

    /** The column of a table that tells its rows' experiment. */
    public static final String COLUMN = "experiment";

    /** A parameter with its value in each experiment. */
    public record Listed(Source name, double[] values) implements Serializable {}

    public record RandomParameter(Source name, Law law) implements Serializable {}

    /** A Gaussian field with mean zero and a Matérn covariance. */
    public record RandomField(Source name, double length, double deviation) implements Serializable {}

    /** Whether they are samples of something random. */
    public boolean areDrawn() {
        return !random.isEmpty() || !fields.isEmpty();
    }

    /** As many samples again, independent of these and of each other. */
    public Experiments freshSamples() {
        return new Experiments(count, listed, random, fields, seed, true, weight, place);
    }

    /** The parameters in which they differ. */
    public List<Source> names() {
        return Stream.concat(listed.stream().map(Listed::name), random.stream().map(RandomParameter::name))
                .toList();
    }

    /** The values of those in one experiment. */
    public Map<String, Double> parameters(int experiment) {
        Map<String, Double> values = new LinkedHashMap<>();
        listed.forEach(
                parameter -> values.put(parameter.name().text(), parameter.values()[experiment]));
        for (RandomParameter parameter : random) {
            Draws draws = draws(parameter.name());
            double probability = fresh ? draws.uniform(experiment) : (draws.permuted(experiment, count) + 0.5) / count;
            values.put(parameter.name().text(), parameter.law().quantile(probability));
        }
        return values;
    }

    /** Those of one random name, which the others and their order do not change. */
    public Draws draws(Source name) {
        return new Draws(seed).split(fresh ? 1 : 0).split(name.text());
    }

    /** For a message, such as {@code experiment 3 (k = 0.5)}. */
    public String described(int experiment) {
        String values = parameters(experiment).entrySet().stream()
                .map(entry -> entry.getKey() + " = "
                        + (Double.isFinite(entry.getValue())
                                ? BigDecimal.valueOf(entry.getValue())
                                        .round(new MathContext(6))
                                        .doubleValue()
                                : entry.getValue()))
                .collect(Collectors.joining(", "));
        return (fresh ? "fresh sample " : "experiment ") + experiment + (values.isEmpty() ? "" : " (" + values + ")");
    }
}
