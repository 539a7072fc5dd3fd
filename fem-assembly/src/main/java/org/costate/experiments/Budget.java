package org.costate.experiments;

import java.util.Objects;
import org.costate.assembly.Discretisation;
import org.costate.comm.Communicator;
import org.costate.linalg.direct.SparseLu;
import org.costate.linalg.sparse.Pattern;
import org.costate.model.CaseDefinition;
import org.costate.precond.PreconditionerKind;
import org.costate.precond.multilevel.Cost;
import org.costate.precond.multilevel.MultilevelSchwarz;
import org.costate.problem.Iterate;
import org.costate.problem.Problem;
import org.costate.team.Settings;

/**
 * How a group spends its memory. It follows from counts alone, so that a run repeats.
 *
 * @param residents how many experiments stay discretised. The others are discretised again for each pass
 * @param vectors how many more vectors may be kept for those others, as first guesses and as gradients
 * @param settings with which each experiment is discretised
 */
record Budget(int residents, long vectors, Settings settings) {
    private static final double RESIDENT_SHARE = 0.45;
    private static final double VECTOR_SHARE = 0.1;

    /** An experiment holds five matrices with their patterns, and a multilevel cycle. This is for each entry of its Jacobian. */
    private static final double BYTES_PER_ENTRY = 110;

    /** Numberings, nodal arrays and Krylov vectors, for each state and control. */
    private static final double BYTES_PER_UNKNOWN = 600;

    /** The model, its kernels and the assemblers' batches, however small the mesh. */
    private static final double BYTES_PER_EXPERIMENT = 4e5;

    /** In time, the matrices are not known beforehand. This is as much as those of quadratic elements in 3D take. */
    private static final double BYTES_PER_STATE_IN_TIME = 3000;

    /** A product with the Hessian is fastest with the states, their multipliers and their tangents in memory. */
    private static final int TRAJECTORIES = 3;

    /** An outer step takes about this many solves of each experiment, and a run about five times as many. */
    private static final double SOLVES_PER_STEP = 20;

    /** A multilevel solve takes about ten iterations, each as dear as six products with the matrix. */
    private static final double CYCLE = 6;

    private static final double ITERATIONS = 10;

    /**
     * Collective.
     *
     * @param sample one of the group's experiments, discretised with the case's settings
     * @param sharing whether they seem to have one Jacobian
     */
    static Budget of(Discretisation sample, int count, boolean sharing, Settings settings, long heap) {
        Communicator comm = sample.problem().comm();
        Iterate start = sample.problem().start();
        double unknowns = comm.max(start.state().length + start.control().length);
        double room = RESIDENT_SHARE * heap;
        long vectors = (long) (VECTOR_SHARE * heap / (Double.BYTES * Math.max(1, unknowns)));
        if (!(sample.problem() instanceof Problem steady)) {
            CaseDefinition.Time time = Objects.requireNonNull(
                    sample.unknowns().space().model().source().time());
            double states = comm.max(start.state().length);
            double structure = BYTES_PER_EXPERIMENT + BYTES_PER_STATE_IN_TIME * states + BYTES_PER_UNKNOWN * unknowns;
            double tape = TRAJECTORIES * Double.BYTES * states * (time.steps() + 1);
            int residents = residents(room / (structure + tape), count, settings);
            int held = Math.min(count, residents + 1);
            double tapes = settings.has(Settings.TRAJECTORY_MEGABYTES)
                    ? 1e6 * settings.get(Settings.TRAJECTORY_MEGABYTES)
                    : Math.max(room / 2, room - held * structure);
            return new Budget(residents, vectors, settings.with(Settings.TRAJECTORY_MEGABYTES, tapes / held / 1e6));
        }
        Pattern pattern = steady.at(start.state(), start.control())
                .assembled()
                .orElseThrow()
                .state()
                .pattern();
        double entries = comm.max(pattern.entries());
        double each = BYTES_PER_EXPERIMENT + BYTES_PER_ENTRY * entries + BYTES_PER_UNKNOWN * unknowns;
        if (count > 1 && !settings.has(Settings.STATE_PRECONDITIONER)) {
            Cost lu = Cost.of(comm, SparseLu.analyse(pattern));
            double solves = SOLVES_PER_STEP * (sharing ? count : 1);
            boolean cheaper = lu.over(solves) < (MultilevelSchwarz.SET_UP + solves * ITERATIONS) * CYCLE * entries;
            // New factors are made while the last ones are still held.
            double withLu = each + (sharing ? 2 * lu.bytes() / count : lu.bytes());
            if (cheaper && (withLu * count <= room || (lu.bytes() <= each && withLu <= room / 2))) {
                return new Budget(
                        residents(room / withLu, count, settings),
                        vectors,
                        settings.with(Settings.STATE_PRECONDITIONER, PreconditionerKind.DIRECT.label()));
            }
        }
        return new Budget(residents(room / each, count, settings), vectors, settings);
    }

    /** Unless all fit, one place is left for those that come and go. */
    private static int residents(double fitting, int count, Settings settings) {
        return settings.has(Settings.RESIDENT_EXPERIMENTS)
                ? Math.min(count, settings.get(Settings.RESIDENT_EXPERIMENTS))
                : fitting >= count ? count : (int) Math.max(1, fitting - 1);
    }
}
