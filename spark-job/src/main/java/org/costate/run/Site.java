package org.costate.run;

import java.util.function.Consumer;
import org.costate.assembly.Discretisation;
import org.costate.exchange.Exchange;
import org.costate.part.Part;
import org.costate.part.Piece;
import org.costate.problem.Problem;
import org.costate.results.IterateStore;
import org.costate.results.Stage;
import org.costate.steady.SteadyDiscretisation;
import org.costate.team.Worker;

/** One rank's share of a case at one stage. Its worker keeps it. */
record Site(Plan plan, Ground ground, Discretisation discretisation, IterateStore store) {
    /** A part, with the piece that other levels of it are made from. */
    record Ground(Piece piece, Part part) {
        static Ground of(Piece piece, Plan plan, Stage stage) {
            return new Ground(piece, piece.expand(stage.refine(), plan.degree()));
        }
    }

    /** A worker at the first guess. Collective. */
    static Worker hire(Plan plan, Stage stage, Ground ground, Exchange exchange, Consumer<String> progress) {
        Site site = of(plan, stage, ground, exchange);
        Worker worker = new Worker(exchange, site.discretisation.problem().start(), progress);
        site.handTo(worker);
        return worker;
    }

    static Site of(Worker worker) {
        return worker.get(Site.class);
    }

    /** Gives a worker the problem of another stage, and carries its iterate over. Collective. */
    static void pose(Worker worker, Stage stage) {
        Site old = of(worker);
        Ground ground =
                old.part().level() == stage.refine() ? old.ground : Ground.of(old.ground.piece(), old.plan, stage);
        Site site = of(old.plan, stage, ground, worker.exchange());
        worker.accept(site.discretisation.transfer(old.discretisation, worker.iterate()));
        site.handTo(worker);
    }

    Part part() {
        return ground.part();
    }

    private static Site of(Plan plan, Stage stage, Ground ground, Exchange exchange) {
        Discretisation discretisation =
                SteadyDiscretisation.of(plan.model(stage), ground.part(), exchange, plan.settings());
        return new Site(plan, ground, discretisation, new IterateStore(discretisation, plan.dimension()));
    }

    private void handTo(Worker worker) {
        worker.keep(Site.class, this);
        worker.keep(Problem.class, discretisation.problem());
    }
}
