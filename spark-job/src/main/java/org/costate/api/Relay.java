package org.costate.api;

import org.costate.results.HistoryRow;
import org.costate.run.RunListener;

/** Tells a user's listener what the run tells its own. */
record Relay(Listener listener) implements RunListener {
    @Override
    public void note(String text) {
        listener.note(text);
    }

    @Override
    public void progress(String text) {
        listener.progress(text);
    }

    @Override
    public void step(HistoryRow row) {
        var step = row.step();
        double residual = Math.max(step.stateResidual(), Math.max(step.adjointResidual(), step.controlResidual()));
        listener.step(new Step(row.iteration(), step.objective(), residual, step.krylovIterations(), row.seconds()));
    }
}
