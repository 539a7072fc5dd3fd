package org.costate.run;

import java.util.List;
import org.costate.part.Part;
import org.costate.problem.Iterate;
import org.costate.report.ControlChart;
import org.costate.report.preview.Preview;
import org.costate.space.DisplayField;
import org.costate.space.NodalColumn;
import org.costate.storage.Folder;
import org.costate.team.Settings;
import org.costate.team.Worker;
import org.costate.time.TransientDiscretisation;

/** Stores the workers' iterate for the report to show. */
final class Previews {
    /** A preview without fields, which the first iterate and the last share if they have one mesh. */
    private record Blank(Part part, Preview preview) {}

    private Previews() {}

    /** Collective. */
    static void write(Worker worker, Folder folder) {
        write(worker, LocalProblem.of(worker).discretisation().iterates().fields(worker.iterate()), folder);
    }

    /** For a caller that already has the iterate's fields. Collective. */
    static void write(Worker worker, List<DisplayField> fields, Folder folder) {
        LocalProblem local = LocalProblem.of(worker);
        Iterate iterate = worker.iterate();
        int intervals = local.discretisation().first() instanceof TransientDiscretisation
                ? Math.min(
                        TransientDiscretisation.PREVIEW_INTERVALS,
                        local.plan().settings().get(Settings.SNAPSHOTS))
                : 0;
        int valuesPerNode = fields.stream()
                .filter(field -> field.role() != NodalColumn.Role.MULTIPLIER)
                .mapToInt(field -> Preview.valuesPerNode(field, local.part().dimension())
                        * (variesInTime(local, field) ? 1 + intervals : 1))
                .sum();
        Part part = LocalProblem.movedPart(worker);
        Blank blank = worker.find(Blank.class)
                .filter(kept -> kept.part().equals(part))
                .orElseGet(() -> new Blank(part, new Preview(part, worker.comm(), valuesPerNode)));
        worker.keep(Blank.class, blank);
        Preview preview = new Preview(blank.preview());
        preview.add(Double.NaN, fields);
        preview.add(Double.NaN, ActiveBounds.of(local.discretisation(), iterate.control()));
        if (intervals > 0 && local.discretisation().first() instanceof TransientDiscretisation inTime) {
            inTime.replay(iterate, intervals, (step, time, owned, everywhere) -> preview.add(time, everywhere));
        }
        preview.writeTo(folder);
        ControlChart.write(folder, local.discretisation().controlsInTime(iterate), worker.comm());
    }

    private static boolean variesInTime(LocalProblem local, DisplayField field) {
        return field.role() == NodalColumn.Role.STATE
                || local.plan().definition().controls().stream()
                        .anyMatch(control -> control.inTime() != null
                                && control.name().text().equals(field.field()));
    }
}
