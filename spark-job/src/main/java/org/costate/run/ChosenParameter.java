package org.costate.run;

import java.util.Locale;
import org.costate.model.Inference;
import org.costate.uncertainty.DiscrepancyPrinciple;

/** The parameter of [discrepancy], in the problem that a team holds. */
record ChosenParameter(Inference.Discrepancy table, Stages stages, RestartableTeam team)
        implements DiscrepancyPrinciple.Weight {
    @Override
    public String name() {
        return table.parameter().text();
    }

    @Override
    public double value() {
        return stages.chosen(table, team.stage());
    }

    @Override
    public void set(double value) {
        team.pose(team.stage().withChosen(value));
    }

    @Override
    public double ratio() {
        Misfit misfit = team.run("measure the misfit", Misfit::of);
        team.note(String.format(
                Locale.ROOT,
                "With %s = %.6g, chi-squared is %.5g for %d readings",
                name(),
                value(),
                misfit.chiSquared(),
                misfit.readings()));
        return misfit.chiSquared() / (table.target() * misfit.readings());
    }
}
