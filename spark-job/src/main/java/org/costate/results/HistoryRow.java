package org.costate.results;

import org.costate.team.StepRecord;

/**
 * An outer step as the run saw it. Iteration 0 is the first guess.
 *
 * @param seconds since the row before
 * @param elapsed seconds since the run started, without the pauses before it was resumed
 */
public record HistoryRow(int iteration, StepRecord step, Stage stage, int partitions, double seconds, double elapsed) {}
