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

    public Set<Safeguard> takeSafeguards() {
        Set<Safeguard> taken = Set.copyOf(safeguards);
        safeguards.clear();
        return taken;
    }
}
