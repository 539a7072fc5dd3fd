package org.costate.time.sweep;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.costate.time.control.ControlHistory;
import org.costate.time.step.Frame;
import org.costate.time.step.StepFailure;
import org.costate.time.step.Stepper;

/**
 * The states that some controls lead to. They come from the tape while it holds them, and are otherwise computed
 * again. Every method is collective, and throws a {@link StepFailure} if a step fails.
 */
public final class Trajectory {
    private final Stepper stepper;
    private final Tape tape;
    private final ControlHistory controls;
    private final int steps;
    private double residual;

    /** Nothing is computed here. */
    public Trajectory(Stepper stepper, Tape tape, ControlHistory controls) {
        this.stepper = stepper;
        this.tape = tape;
        this.controls = controls;
        steps = stepper.stencil().steps();
    }

    public ControlHistory controls() {
        return controls;
    }

    /** The largest relative residual of the steps taken so far. */
    public double residual() {
        return residual;
    }

    /** Visits every frame from the start, and returns the last. */
    public Frame forwards(Consumer<Frame> visitor) {
        List<Frame> held = tape.frames(this);
        if (!held.isEmpty()) {
            held.forEach(visitor);
            return held.get(steps);
        }
        tape.hold(this, List.of());
        List<Frame> frames = new ArrayList<>();
        Frame frame = stepper.start(controls);
        while (true) {
            visitor.accept(frame);
            if (tape.fits()) {
                frames.add(frame);
            }
            if (frame.level() == steps) {
                tape.hold(this, frames);
                return frame;
            }
            frame = next(frame);
        }
    }

    /** Visits every frame from the last. */
    void backwards(Consumer<Frame> visitor) {
        List<Frame> held = held();
        if (held.isEmpty()) {
            new Reversal<>(this::next, visitor, stepper.stencil().width()).run(start(), steps + 1, tape.spare());
        }
        for (int level = held.size() - 1; level >= 0; level--) {
            visitor.accept(held.get(level));
        }
    }

    /** Reverses a sequence whose members each hold a frame of this trajectory and one of their own. */
    <S> void backwards(Function<Frame, S> first, UnaryOperator<S> step, Consumer<S> visitor) {
        long memory = held().isEmpty() ? tape.spare() / 2 : tape.spare();
        new Reversal<>(step, visitor, stepper.stencil().width()).run(first.apply(start()), steps + 1, memory);
    }

    Tape tape() {
        return tape;
    }

    Frame start() {
        List<Frame> held = tape.frames(this);
        return held.isEmpty() ? stepper.start(controls) : held.get(0);
    }

    Frame next(Frame frame) {
        List<Frame> held = tape.frames(this);
        if (!held.isEmpty()) {
            return held.get(frame.level() + 1);
        }
        Stepper.Taken taken = stepper.advance(frame, controls);
        residual = Math.max(residual, taken.residual());
        return taken.frame();
    }

    private List<Frame> held() {
        if (tape.fits()) {
            forwards(frame -> {});
        }
        return tape.frames(this);
    }
}
