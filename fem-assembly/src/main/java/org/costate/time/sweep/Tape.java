package org.costate.time.sweep;

import java.util.List;
import org.costate.comm.Communicator;
import org.costate.team.Settings;
import org.costate.time.step.Frame;
import org.costate.time.step.Stepper;
import org.jspecify.annotations.Nullable;

/** The memory for states. It holds the latest trajectory if that fits, and what is left serves for checkpoints. */
public final class Tape {
    /** The default share of the heap, which up to 16 ranks are taken to have in common. */
    private static final double HEAP_SHARE = 0.4;

    private final long capacity;
    private final int length;
    private @Nullable Trajectory owner;
    private List<Frame> frames = List.of();

    /** Collective. */
    public Tape(Stepper stepper, Settings settings) {
        Communicator comm = stepper.nodes().comm();
        double bytes = settings.has(Settings.TRAJECTORY_MEGABYTES)
                ? 1e6 * settings.get(Settings.TRAJECTORY_MEGABYTES)
                : HEAP_SHARE * Runtime.getRuntime().maxMemory() / Math.min(16, comm.size());
        capacity = (long)
                comm.min(bytes / (Double.BYTES * Math.max(1.0, stepper.nodes().size())));
        length = stepper.stencil().steps() + 1;
    }

    boolean fits() {
        return length <= capacity;
    }

    /** The full vectors that there is room for beside a trajectory. */
    long spare() {
        return fits() ? capacity - length : capacity;
    }

    /** All the frames of a trajectory, or none. */
    List<Frame> frames(Trajectory trajectory) {
        return trajectory.equals(owner) ? frames : List.of();
    }

    void hold(Trajectory trajectory, List<Frame> all) {
        owner = trajectory;
        frames = all;
    }
}
