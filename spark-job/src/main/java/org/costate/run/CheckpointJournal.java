package org.costate.run;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.costate.results.Checkpoint;
import org.costate.results.Checkpoints;
import org.costate.results.HistoryRow;
import org.costate.results.Summary;
import org.costate.team.Journal;
import org.costate.team.StepRecord;
import org.costate.team.Worker;

/** The journal of a run in its directory: the executors write the iterate, and then the driver its checkpoint. */
final class CheckpointJournal implements Journal {
    /** The history is for people to watch. Rewriting it after each of a thousand cheap steps would slow them. */
    private static final double SECONDS_BETWEEN_HISTORIES = 2;

    private final RunDirectoryLock tenancy;
    private final RestartableTeam crew;
    private final Phases phases;
    private final RunListener listener;
    private final int keep;
    private final double earlier;
    private double lastStep;
    private double lastHistory;

    private record Written(Checkpoint.Stored stored, Summary.Start values) implements Serializable {}

    /** {@code keep} is the number of recent iterates to keep, or 0 for all. */
    CheckpointJournal(RunDirectoryLock tenancy, RestartableTeam crew, Phases phases, RunListener listener, int keep) {
        this.tenancy = tenancy;
        this.crew = crew;
        this.phases = phases;
        this.listener = listener;
        this.keep = keep;
        this.earlier = tenancy.last().map(last -> last.row().elapsed()).orElse(0.0);
    }

    @Override
    public int recorded() {
        return tenancy.recorded().size();
    }

    @Override
    public Map<String, Double> memory() {
        return tenancy.last().map(Checkpoint::memory).orElse(Map.of());
    }

    @Override
    public void record(StepRecord step, Map<String, Double> memory) {
        phases.enter("store");
        Checkpoints checkpoints = tenancy.openForWriting();
        int iteration = recorded();
        RunAddress address = tenancy.address(crew.context());
        String writer = crew.writer();
        double objective = step.objective();
        Written written = crew.run("store", worker -> store(worker, address, iteration, writer, objective));
        double now = phases.elapsed();
        HistoryRow row =
                new HistoryRow(iteration, step, crew.stage(), crew.partitions(), now - lastStep, earlier + now);
        tenancy.openForWriting()
                .append(new Checkpoint(
                        row, new TreeMap<>(memory), written.stored(), iteration == 0 ? written.values() : null));
        checkpoints.thin(keep);
        if (now - lastHistory > SECONDS_BETWEEN_HISTORIES) {
            checkpoints.writeHistory();
            lastHistory = now;
        }
        lastStep = now;
        crew.announce(iteration + 1);
        listener.step(row);
        phases.enter("solve");
    }

    List<HistoryRow> rows() {
        return tenancy.recorded().stream().map(Checkpoint::row).toList();
    }

    /** The seconds of this sitting and of those before. */
    double elapsed() {
        return earlier + phases.elapsed();
    }

    private static Written store(Worker worker, RunAddress address, int iteration, String writer, double objective) {
        LocalProblem site = LocalProblem.of(worker);
        Checkpoint.Stored stored = site.store().write(worker.iterate(), address.open(), iteration, writer);
        if (iteration == 0 && !site.plan().definition().controls().isEmpty()) {
            Previews.write(worker, address.open().startPreview());
        }
        return new Written(
                stored,
                iteration > 0
                        ? Summary.Start.UNKNOWN
                        : new Summary.Start(
                                objective,
                                site.discretisation().outputs(worker.iterate()),
                                site.discretisation().scalars(worker.iterate())));
    }
}
