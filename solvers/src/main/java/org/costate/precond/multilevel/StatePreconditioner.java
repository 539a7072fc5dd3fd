package org.costate.precond.multilevel;

import org.costate.linalg.LinearOperator;
import org.costate.linalg.sparse.DistributedMatrix;
import org.costate.team.Settings;

/** The part of an approximate inverse of the state Jacobian that lasts from one Newton step to the next. */
@FunctionalInterface
public interface StatePreconditioner {
    /**
     * Collective: a fixed linear approximation of (jacobian + diag(shift))⁻¹ with its exact transpose. If a field floats,
     * it approximates some solution for a consistent right-hand side.
     *
     * @param shift one number for each owned entry
     */
    LinearOperator factor(DistributedMatrix jacobian, double[] shift);

    /**
     * Collective.
     *
     * @param multiplierMass the mass matrices of the multiplier fields on the structure's layout, and no other blocks
     */
    static StatePreconditioner of(Structure structure, DistributedMatrix multiplierMass, Settings settings) {
        String kind = settings.get(Settings.STATE_PRECONDITIONER);
        return switch (kind) {
            case "block-diagonal" -> new SymmetricSaddle(structure, multiplierMass, false);
            case "block-lu" -> new SymmetricSaddle(structure, multiplierMass, true);
            default -> new MultilevelSchwarz(structure, multiplierMass.pattern(), settings, kind.equals("schwarz"));
        };
    }
}
