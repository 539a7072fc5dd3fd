package org.costate.team;

import java.util.Map;

/** The lasting record of a run. */
public interface Journal {
    /** The steps recorded so far, with the first guess as step 0. It is not zero when a run is resumed. */
    int recorded();

    /** The steps of the whole history that came before this journal's first. */
    default int earlier() {
        return 0;
    }

    /** The numbers given with the last recorded step, or none. */
    Map<String, Double> memory();

    /** Stores the workers' iterate as the next step, with the numbers that the method needs to go on from it. */
    void record(StepRecord step, Map<String, Double> memory);
}
