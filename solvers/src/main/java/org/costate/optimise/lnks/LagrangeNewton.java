package org.costate.optimise.lnks;

import org.costate.optimise.OptimiserOptions;
import org.costate.problem.PointwiseConstraints;
import org.costate.team.Journal;
import org.costate.team.Method;
import org.costate.team.Outcome;
import org.costate.team.Settings;
import org.costate.team.Stepping;
import org.costate.team.Team;
import org.jspecify.annotations.Nullable;

/** The full-space methods of Biros and Ghattas (2005), which differ in how they find a direction. */
public final class LagrangeNewton implements Method {
    /** Without one, every step is a quasi-Newton step. */
    private final NewtonDirection.@Nullable KktSolver solver;

    private LagrangeNewton(NewtonDirection.@Nullable KktSolver solver) {
        this.solver = solver;
    }

    public static Method lnks() {
        return new LagrangeNewton(new AllAtOnce());
    }

    public static Method newtonRsqp() {
        return new LagrangeNewton(new ReducedNewton());
    }

    public static Method quasiNewtonRsqp() {
        return new LagrangeNewton(null);
    }

    @Override
    public Outcome solve(Team team, Settings settings, Journal journal) {
        NewtonDirection.KktSolver kktSolver = solver;
        OptimiserOptions options = OptimiserOptions.of(settings, kktSolver == null);
        return Stepping.run(team, journal, options.mostSteps(), (worker, memory) -> {
            if (worker.find(PointwiseConstraints.class).isPresent()
                    || worker.problem().controlSpace().l1().present()) {
                throw new IllegalStateException(
                        "a full-space method would ignore a pointwise constraint or an L1 cost");
            }
            return new SqpStepping(worker, memory, options, kktSolver);
        });
    }
}
