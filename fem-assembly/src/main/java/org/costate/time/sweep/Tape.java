package org.costate.time.sweep;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.costate.comm.Communicator;
import org.costate.team.Settings;
import org.costate.time.step.Frame;
import org.costate.time.step.Stepper;
import org.jspecify.annotations.Nullable;

/**
 * The memory for states. It holds the latest trajectory if that fits, and its multipliers if they fit too. What is left
 * serves for checkpoints, or else for the factors of the steps.
 */
public final class Tape {
    /** The default part of a rank's share of the heap. */
    private static final double HEAP_SHARE = 0.4;

    /** Of what three trajectories leave. The collector needs room beside factors that last. */
    private static final double FACTOR_SHARE = 0.5;

    /** The multiplier of each step, for some weights of the functionals, as solved to a tolerance. */
    record Multipliers(double[] weights, double tolerance, double[][] byStep) {}

    private final long capacity;
    private final int length;
    private @Nullable Trajectory owner;
    private List<Frame> frames = List.of();
    private @Nullable Multipliers multipliers;

    /** Collective. */
    public Tape(Stepper stepper, Settings settings) {
        Communicator comm = stepper.nodes().comm();
        double bytes = settings.has(Settings.TRAJECTORY_MEGABYTES)
                ? 1e6 * settings.get(Settings.TRAJECTORY_MEGABYTES)
                : HEAP_SHARE * comm.heapShare();
        capacity = (long)
                comm.min(bytes / (Double.BYTES * Math.max(1.0, stepper.nodes().size())));
        length = (stepper.stencil().steps() + 1) * stepper.stencil().vectorsPerLevel();
        double vector = Double.BYTES * comm.max((double) stepper.nodes().size());
        stepper.allowFactors(FACTOR_SHARE * vector * Math.max(0, capacity - 3L * length));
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
        multipliers = null;
    }

    /** Whether there is room for the multipliers of a trajectory, beside it and a tangent of it. */
    boolean fitsMultipliers() {
        return 3L * length <= capacity;
    }

    Optional<double[][]> multipliers(Trajectory trajectory, double[] weights, double tolerance) {
        return Optional.ofNullable(multipliers)
                .filter(held ->
                        trajectory.equals(owner) && Arrays.equals(held.weights, weights) && held.tolerance <= tolerance)
                .map(Multipliers::byStep);
    }

    void hold(Trajectory trajectory, Multipliers found) {
        multipliers = trajectory.equals(owner) ? found : multipliers;
    }
}
