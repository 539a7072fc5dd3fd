package org.costate.time;

import java.util.function.ObjIntConsumer;
import org.costate.pointwise.TimeLevels;
import org.costate.problem.Iterate;
import org.costate.space.NodalValues;
import org.costate.time.step.StepFailure;

/** The levels of a problem in time, as its pointwise constraints see them. */
record TrajectoryLevels(TransientProblem problem) implements TimeLevels {
    @Override
    public int steps() {
        return problem.stepper.stencil().steps();
    }

    @Override
    public double time(int level) {
        return problem.stepper.stencil().time(level);
    }

    @Override
    public double weight(int level) {
        return problem.stepper.stencil().weight(level);
    }

    @Override
    public void visit(Iterate iterate, ObjIntConsumer<NodalValues> visitor) {
        problem.recall(iterate.control())
                .map(point -> point.outcome().trajectory())
                .ifPresent(trajectory -> trajectory.forwards(
                        frame -> visitor.accept(problem.sweeps.values(frame, trajectory), frame.level())));
    }

    @Override
    public void visitChanges(Iterate iterate, Iterate change, ObjIntConsumer<NodalValues> visitor) {
        try {
            problem.recall(iterate.control())
                    .ifPresent(
                            point -> problem.sweeps.tangent(point.outcome().trajectory(), change.control(), visitor));
        } catch (StepFailure e) {
            // The levels that were not shown tell the caller.
        }
    }
}
