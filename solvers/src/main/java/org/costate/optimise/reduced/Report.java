package org.costate.optimise.reduced;

import java.io.Serializable;
import java.util.Map;
import org.costate.team.Outcome;
import org.costate.team.StepRecord;
import org.jspecify.annotations.Nullable;

/**
 * What a stage tells the driver.
 *
 * @param step the row for the workers' iterate, or null if that has not changed
 * @param outcome null while the run goes on
 */
record Report(
        @Nullable StepRecord step,
        Map<String, Double> memory,
        @Nullable Outcome outcome) implements Serializable {}
