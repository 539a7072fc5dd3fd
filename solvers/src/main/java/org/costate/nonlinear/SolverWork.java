package org.costate.nonlinear;

import java.util.EnumSet;
import java.util.Set;
import org.costate.team.Safeguard;

/** What one rank's solves have cost, and which safeguards have acted, until a step of the history takes it over. */
public final class SolverWork {
    private final Set<Safeguard> safeguards = EnumSet.noneOf(Safeguard.class);
    private int applications;

    /** The applications of state preconditioners that have not been taken. */
    public int applications() {
        return applications;
    }

    public void add(int more) {
        applications += more;
    }

    public void note(Safeguard safeguard) {
        safeguards.add(safeguard);
    }

    public int takeApplications() {
        int taken = applications;
        applications = 0;
        return taken;
    }

    /** For many solves to the last digits: rounding limits most of those, and a shortened step says nothing of the run. */
    public Set<Safeguard> takeNotableSafeguards() {
        safeguards.removeAll(Set.of(Safeguard.ROUNDING, Safeguard.BACKTRACK));
        return takeSafeguards();
    }

    public Set<Safeguard> takeSafeguards() {
        Set<Safeguard> taken = Set.copyOf(safeguards);
        safeguards.clear();
        return taken;
    }
}
