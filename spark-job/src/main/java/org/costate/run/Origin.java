package org.costate.run;

import org.costate.problem.Iterate;
import org.costate.results.Checkpoints;
import org.costate.results.RunDirectory;
import org.costate.results.Shelf;
import org.costate.team.Worker;

/** Puts a stored iterate in the hands of a new team. */
final class Origin {
    private Origin() {}

    /** The run's own last iterate. */
    static void restore(Crew crew, Checkpoints checkpoints, Address address) {
        Shelf shelf = checkpoints.shelf(checkpoints.all().size() - 1);
        crew.run("read iterate " + shelf.iteration(), worker -> {
            Site site = Site.of(worker);
            RunDirectory directory = address.open();
            if (!site.store().fits(shelf)) {
                throw directory.refusal("the stored iterates do not have the unknowns of " + RunDirectory.CASE
                        + ": was it or its mesh changed? Start a new run instead");
            }
            try {
                worker.accept(site.store().resume(directory, shelf));
            } catch (IllegalArgumentException e) {
                throw directory.refusal("iterate " + shelf.iteration() + " holds values that are not numbers: start a"
                        + " new run from a better `initial`");
            }
            return true;
        });
    }

    /** Another run's last iterate, if it has the same unknowns. Tells whether it had. */
    static boolean borrow(Crew crew, RunDirectory other) {
        Checkpoints checkpoints = new Checkpoints(other);
        if (checkpoints.all().isEmpty()) {
            return false;
        }
        Shelf shelf = checkpoints.shelf(checkpoints.all().size() - 1).withoutExtras();
        Address address = Address.of(other, crew.context());
        return crew.run("read the warm start", worker -> borrow(worker, address.open(), shelf));
    }

    private static boolean borrow(Worker worker, RunDirectory other, Shelf shelf) {
        Site site = Site.of(worker);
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
