package org.costate.model;

import java.io.Serializable;
import java.util.List;
import org.costate.form.Source;
import org.jspecify.annotations.Nullable;

/** What a case says of its controls before the data, and how closely it wants them fitted: [prior] and [discrepancy]. */
public record Inference(List<Prior> priors, @Nullable Discrepancy discrepancy) implements Serializable {
    public static final Inference NONE = new Inference(List.of(), null);

    /** A Matérn prior of a control field. The length and the deviation are expressions of parameters. */
    public record Prior(Source control, Source length, Source deviation, CaseDefinition.@Nullable Values mean)
            implements Serializable {}

    /** Asks for the parameter's value at which chi-squared is {@code target} times the number of readings. */
    public record Discrepancy(Source parameter, double target) implements Serializable {}
}
