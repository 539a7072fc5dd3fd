package org.costate.steady;

import java.util.List;
import org.costate.assembly.Domains;
import org.costate.assembly.Lazy;
import org.costate.assembly.ScalarAssembler;
import org.costate.assembly.Sensors;
import org.costate.assembly.VectorAssembler;
import org.costate.form.Form;
import org.costate.form.Slot;
import org.costate.problem.Gradient;
import org.costate.space.Space;
import org.costate.space.Unknowns;

/** The objective or a constraint: a form, plus weight/2 · Σ (prediction - reading)² for each table of sensors. */
final class Functional {
    private final Unknowns unknowns;
    private final Space space;
    private final List<Sensors> sensors;
    private final ScalarAssembler value;
    private final Lazy<VectorAssembler> gradient;

    Functional(Domains domains, Unknowns unknowns, Form form, List<Sensors> sensors) {
        this.unknowns = unknowns;
        this.sensors = sensors;
        space = unknowns.space();
        value = new ScalarAssembler(domains, form);
        gradient = new Lazy<>(() -> new VectorAssembler(domains, form, Slot::isStateOrControl));
    }

    /** Collective. */
    double value(double[][] nodal) {
        double share = value.assemble(space.values(nodal, 0));
        for (Sensors table : sensors) {
            double squares = 0;
            for (int i = 0; i < table.count(); i++) {
                double misfit = misfit(table, i, nodal);
                squares += misfit * misfit;
            }
            share += table.table().weight() / 2 * squares;
        }
        return space.comm().sum(share);
    }

    /** Collective. */
    Gradient gradient(double[][] nodal) {
        double[][] sums = space.zeros();
        gradient.get().assemble(space.values(nodal, 0), space.values(sums, 0), null);
        for (Sensors table : sensors) {
            for (int i = 0; i < table.count(); i++) {
                table.addDerivative(
                        i,
                        table.table().weight() * misfit(table, i, nodal),
                        sums[table.table().state()]);
            }
        }
        return new Gradient(unknowns.states().sum(sums), unknowns.controlMap().sum(sums));
    }

    private static double misfit(Sensors table, int sensor, double[][] nodal) {
        return table.predict(sensor, nodal[table.table().state()])
                - table.table().readings().values()[table.row(sensor)];
    }
}
