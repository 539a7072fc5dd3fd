package org.costate.casefile;

import java.util.Locale;
import java.util.function.Consumer;
import org.costate.files.Location;
import org.costate.form.Source;
import org.costate.model.CaseDefinition;
import org.costate.model.Loss;
import org.costate.sensors.SensorColumns;
import org.costate.sensors.SensorFile;

/** Reads an {@code [[observations]]} table, with its file. */
final class ObservationTables {
    private ObservationTables() {}

    static CaseDefinition.Observations read(Node table, Location file, SensorColumns columns, Consumer<String> notes) {
        Loss loss = loss(table);
        Node sigma = table.find("sigma").orElse(null);
        if (sigma == null && loss.kind() != Loss.Kind.SQUARED) {
            notes.accept(table.get("loss").place() + ": this loss measures misfits in standard deviations, and without"
                    + " sigma it takes that to be 1 in the units of the readings");
        }
        boolean uniform = sigma != null && sigma.value() instanceof Number;
        if (sigma != null && uniform && !(sigma.number() > 0 && Double.isFinite(sigma.number()))) {
            throw sigma.error("sigma must be a finite number above 0, or the name of a column");
        }
        CaseDefinition.Readings readings =
                SensorFile.read(file, sigma == null || uniform ? columns : columns.withSigma(sigma.text()), notes);
        return new CaseDefinition.Observations(
                table.get("field").source(),
                table.find("weight").map(Node::source).orElse(Source.of(1, table.place())),
                loss,
                sigma != null && uniform ? readings.withSigma(sigma.number()) : readings);
    }

    private static Loss loss(Node table) {
        Loss.Kind kind = table.find("loss")
                .map(word -> Loss.Kind.valueOf(word.text().toUpperCase(Locale.ROOT)))
                .orElse(Loss.Kind.SQUARED);
        if (kind == Loss.Kind.SQUARED && table.has("loss_parameter")) {
            throw table.get("loss_parameter").error("loss_parameter needs loss = \"huber\" or \"student\"");
        }
        return new Loss(kind, table.find("loss_parameter").map(Node::number).orElse(kind.usual()));
    }
}
