package org.costate.time.step;

import java.util.SplittableRandom;
import org.costate.comm.Communicator;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.krylov.Gmres;
import org.costate.linalg.sparse.DistributedMatrix;
import org.costate.precond.multilevel.StatePreconditioner;
import org.costate.precond.multilevel.Structure;
import org.costate.team.Settings;

/**
 * A short time step's matrix is mostly mass, and coarse levels only add to its cost. So one-level Schwarz is used for as
 * long as it solves a trial system quickly.
 */
final class CheapestPreconditioner implements StatePreconditioner {
    private static final double TRIAL_TOLERANCE = 1e-6;
    private static final int TRIAL_ITERATIONS = 10;

    private final Communicator comm;
    private final StatePreconditioner oneLevel;
    private final StatePreconditioner multilevel;
    private boolean stiff;

    private CheapestPreconditioner(Structure structure, DistributedMatrix multiplierMass, Settings settings) {
        comm = structure.layout().comm();
        oneLevel = StatePreconditioner.of(
                structure, multiplierMass, settings.with(Settings.STATE_PRECONDITIONER, "schwarz"));
        multilevel = StatePreconditioner.of(structure, multiplierMass, settings);
    }

    /** The user's choice stands, and a pressure or a floating state always needs the coarse levels. */
    static StatePreconditioner of(Structure structure, DistributedMatrix multiplierMass, Settings settings) {
        boolean decided = settings.has(Settings.STATE_PRECONDITIONER)
                || structure.fields().stream().anyMatch(field -> field.multiplier() || field.floating());
        return decided
                ? StatePreconditioner.of(structure, multiplierMass, settings)
                : new CheapestPreconditioner(structure, multiplierMass, settings);
    }

    @Override
    public LinearOperator factor(DistributedMatrix matrix, double[] shift) {
        if (!stiff) {
            LinearOperator cheap = oneLevel.factor(matrix, shift);
            double[] b = new SplittableRandom(comm.rank())
                    .doubles(shift.length, 0, 1)
                    .toArray();
            stiff = !new Gmres(comm, matrix.shifted(shift), cheap)
                    .solve(b, new double[b.length], TRIAL_TOLERANCE, TRIAL_ITERATIONS)
                    .reached();
            if (!stiff) {
                return cheap;
            }
        }
        return multilevel.factor(matrix, shift);
    }
}
