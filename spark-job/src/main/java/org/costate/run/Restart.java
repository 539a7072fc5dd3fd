package org.costate.run;

import org.costate.problem.Iterate;
import org.costate.results.Checkpoints;
import org.costate.results.IterateFiles;
import org.costate.results.RunDirectory;
import org.costate.storage.DamagedFileException;
import org.costate.team.Worker;

/** Puts a stored iterate in the hands of a new team. */
final class Restart {
    private Restart() {}

    /** The run's own last iterate. Throws a {@link DamagedFileException} if an earlier one should be tried. */
    static void restore(RestartableTeam crew, Checkpoints checkpoints, RunAddress address) {
        IterateFiles shelf = checkpoints.shelf(checkpoints.all().size() - 1);
        crew.run("read iterate " + shelf.iteration(), worker -> {
            LocalProblem site = LocalProblem.of(worker);
            RunDirectory directory = address.open();
            if (!site.store().fits(shelf)) {
                throw directory.refusal("the stored iterates do not have the unknowns of " + RunDirectory.CASE
                        + ": was it or its mesh changed? Start a new run instead");
            }
            try {
                worker.accept(site.store().resume(directory, shelf));
            } catch (IllegalArgumentException e) {
                if (shelf.iteration() > 0) {
                    throw new DamagedFileException("iterate " + shelf.iteration(), e);
                }
                throw directory.refusal("iterate " + shelf.iteration() + " holds values that are not numbers: start a"
                        + " new run from a better `initial`");
            }
            return true;
        });
    }

    /** Another run's last iterate, if it has the same unknowns. Tells whether it had. */
    static boolean borrow(RestartableTeam crew, RunDirectory other) {
        Checkpoints checkpoints = new Checkpoints(other);
        if (checkpoints.all().isEmpty()) {
            return false;
        }
        IterateFiles shelf = checkpoints.shelf(checkpoints.all().size() - 1).withoutExtras();
        RunAddress address = RunAddress.of(other, crew.context());
        return crew.run("read the warm start", worker -> borrow(worker, address.open(), shelf));
    }

    private static boolean borrow(Worker worker, RunDirectory other, IterateFiles shelf) {
        LocalProblem site = LocalProblem.of(worker);
        if (!site.store().fits(shelf)) {
            return false;
        }
        Iterate stored = site.store().read(other, shelf);
        worker.accept(new Iterate(
                stored.state(),
                site.discretisation().problem().controlSpace().project(stored.control()),
                stored.multiplier(),
                stored.constraintMultipliers(),
                stored.extras()));
        return true;
    }
}
