package org.costate.api;

import java.util.Collection;
import org.costate.results.HistoryRow;
import org.costate.run.RunListener;

/** Tells a user's listener what the run tells its own, and keeps the steps and the notes. */
record Relay(Listener listener, Collection<Step> steps, Collection<String> notes) implements RunListener {
    @Override
    public void note(String text) {
        notes.add(text);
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
        Step heard = new Step(row.iteration(), step.objective(), residual, step.krylovIterations(), row.seconds());
        steps.add(heard);
        listener.step(heard);
    }
}
