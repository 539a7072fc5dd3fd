package org.costate.run;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.costate.assembly.Discretisation;
import org.costate.assembly.Lazy;
import org.costate.exchange.Exchange;
import org.costate.part.Part;
import org.costate.part.Piece;
import org.costate.reduced.Hierarchy;
import org.costate.reduced.ReducedProblem;
import org.costate.results.IterateStore;
import org.costate.results.Stage;
import org.costate.space.ForeignField;
import org.costate.space.Space;
import org.costate.space.Transfer;
import org.costate.steady.SteadyDiscretisation;
import org.costate.team.Settings;
import org.costate.team.Worker;
import org.costate.time.TransientDiscretisation;

/** One rank's share of a case at one stage. Its worker keeps it. */
record Site(Plan plan, Ground ground, List<ForeignField> given, Discretisation discretisation, IterateStore store) {
    /** What the driver sends to a rank: its pieces of the case's mesh, and of those of the given fields. */
    record Share(Piece piece, List<GivenRun.Share> given) implements Serializable {}

    /** A part, with the share that other levels of it are made from. */
    record Ground(Share share, Part part) {
        static Ground of(Share share, Plan plan, Stage stage) {
            return new Ground(share, share.piece().expand(stage.refine(), plan.degree()));
        }
    }

    /** A worker at the first guess. Collective. */
    static Worker hire(Plan plan, Stage stage, Ground ground, Exchange exchange, Consumer<String> progress) {
        List<ForeignField> given = ground.share().given().stream()
                .map(share -> share.read(exchange))
                .toList();
        Site site = of(plan, stage, ground, given, exchange);
        Worker worker = new Worker(exchange, site.discretisation.problem().start(), progress);
        site.handTo(worker, stage);
        return worker;
    }

    static Site of(Worker worker) {
        return worker.get(Site.class);
    }

    /** Gives a worker the problem of another stage, and carries its iterate over. Collective. */
    static void pose(Worker worker, Stage stage) {
        Site old = of(worker);
        Site site = old.at(stage, worker.exchange());
        worker.accept(site.discretisation.transfer(old.discretisation, worker.iterate()));
        site.handTo(worker, stage);
    }

    Part part() {
        return ground.part();
    }

    private Site at(Stage stage, Exchange exchange) {
        return of(
                plan,
                stage,
                part().level() == stage.refine() ? ground : Ground.of(ground.share(), plan, stage),
                given,
                exchange);
    }

    private static Site of(Plan plan, Stage stage, Ground ground, List<ForeignField> given, Exchange exchange) {
        List<double[]> sampled = new ArrayList<>();
        for (int i = 0; i < given.size(); i++) {
            sampled.add(given.get(i)
                    .sampledOn(
                            ground.part(),
                            exchange,
                            plan.definition().given().get(i).name()));
        }
        Space space = new Space(plan.model(stage), ground.part(), exchange, sampled);
        Discretisation discretisation = plan.definition().time() == null
                ? SteadyDiscretisation.of(space, plan.settings())
                : new TransientDiscretisation(space, plan.settings());
        return new Site(plan, ground, given, discretisation, new IterateStore(discretisation, plan.dimension()));
    }

    private void handTo(Worker worker, Stage stage) {
        worker.keep(Site.class, this);
        discretisation.equip(worker);
        int levels = Math.min(plan.settings().get(Settings.HESSIAN_LEVELS) - 1, stage.refine());
        worker.keep(Hierarchy.class, new Hierarchy(new Lazy<>(() -> coarser(stage, levels, worker.exchange()))));
    }

    /** The same stage on coarser meshes, for multigrid. */
    private List<Hierarchy.Level> coarser(Stage stage, int count, Exchange exchange) {
        List<Hierarchy.Level> levels = new ArrayList<>();
        Discretisation finer = discretisation;
        for (int k = 1; k <= count; k++) {
            Discretisation coarse = at(new Stage(stage.parameter(), stage.refine() - k), exchange).discretisation;
            Transfer transfer = new Transfer(coarse.unknowns(), finer.unknowns());
            levels.add(new Hierarchy.Level(
                    ReducedProblem.of(coarse.problem()),
                    coarse.problem().start(),
                    transfer.prolongation(),
                    transfer::injected));
            finer = coarse;
        }
        return levels;
    }
}
